import { useKept } from '../kit/store';
import { elapsed } from '../kit/words';
import type { Opened } from './model';
import { read, type Settings, write } from './settings';

export type MarkKind = 'seizure' | 'onset' | 'baseline' | 'exclude' | 'bad';

/**
 * A mark is made in the viewer. It belongs to this user's tab until it becomes a setting of a new analysis, so nobody's
 * marks collide.
 */
export interface Mark {
  kind: MarkKind;
  recording: number;
  from: number;
  to: number;
  channel: string;
}

export const MARK_NAMES: Record<MarkKind, string> = {
  seizure: 'Seizure',
  onset: 'Channel onset',
  baseline: 'Baseline',
  exclude: 'Leave out',
  bad: 'Bad channel',
};

const PATHS: Record<MarkKind, string> = {
  seizure: 'ictal.seizures',
  onset: 'ictal.onsets',
  baseline: 'ictal.baselines',
  exclude: 'time.exclude',
  bad: 'cleaning.bad',
};

export const useMarks = ({ user, url }: Opened) => useKept<Mark[]>(`marks/${user.id}${url}`, []);

export function describe({ kind, from, to, channel }: Mark): string {
  const time = to > from && kind !== 'onset' ? `${elapsed(from, 1)} to ${elapsed(to, 1)}` : elapsed(from, 2);
  return kind === 'bad' ? channel : kind === 'onset' ? `${channel} at ${time}` : time;
}

export function withMarks(settings: Settings, marks: Mark[], { detail }: Opened): Settings {
  const seconds = (value: number) => String(Number(value.toFixed(3)));
  const time = (recording: number, from: number, to: number | null) => {
    const prefix = detail.recordings.length > 1 ? `${recording}:` : '';
    const end = to !== null && to > from ? `-${seconds(to)}` : '';
    return prefix + seconds(from) + end;
  };
  return marks.reduce((last, mark) => {
    let known = read<string[]>(last, PATHS[mark.kind]);

    // Naming one seizure turns off those from annotations, so they are named too.
    if (mark.kind === 'seizure' && (known.length === 0 || known[0] === 'none')) {
      known = detail.seizures.map(
        (found) => time(found.recording, found.onset, found.offset) + (found.type ? `=${found.type}` : ''),
      );
    }
    const text =
      mark.kind === 'bad'
        ? mark.channel
        : mark.kind === 'onset'
          ? `${time(mark.recording, mark.from, null)}=${mark.channel}`
          : time(mark.recording, mark.from, mark.to);
    return write(last, PATHS[mark.kind], [...new Set([...known, text])]);
  }, settings);
}
