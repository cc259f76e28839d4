import { duration, elapsed } from '../kit/words';
import { type CaseRecording, DAY_SECONDS, onsetTime, type OpenedCase, STANDING_NAMES, stayTime } from './model';

const TICK_SECONDS = [10, 30, 60, 300, 600, 1800, 3600, 10_800, 21_600, 43_200, 86_400, 172_800, 604_800, 2_592_000];
const MOST_TICKS = 8;

/** The recordings and seizures of a stay on its clock. Recordings that state no start are only in the table. */
export function StayTimeline({ opened }: { opened: OpenedCase }) {
  const { detail, link } = opened;
  const placed = detail.recordings.filter((one) => one.clock_seconds !== null);
  if (placed.length === 0) return null;
  const from = placed[0].clock_seconds!;
  const to = Math.max(...placed.map((one) => one.clock_seconds! + one.seconds));
  const percent = (seconds: number) => `${(100 * seconds) / (to - from)}%`;
  const startOf = new Map(placed.map((one) => [one.id, one.clock_seconds!]));
  const seizures = detail.seizures.filter((one) => one.standing !== 'rejected' && startOf.has(one.recording));
  const describe = (one: CaseRecording) =>
    `Recording ${one.number}: ${stayTime(one.clock_seconds!)}, ${duration(one.seconds)}`;
  return (
    <figure class="stay" aria-label="The stay on its clock">
      <div class="lane">
        {seizures.map((seizure) => (
          <a
            key={seizure.id}
            class={`onset ${seizure.standing}`}
            style={{ left: percent(startOf.get(seizure.recording)! + seizure.onset - from) }}
            href={`${link}/seizures?seizure=${seizure.id}`}
            title={`${STANDING_NAMES[seizure.standing]} seizure: ${onsetTime(detail, seizure)}`}
          />
        ))}
      </div>
      <div class="lane recorded">
        {placed.map((one) => (
          <span
            key={one.id}
            style={{ left: percent(one.clock_seconds! - from), width: percent(one.seconds) }}
            title={describe(one)}
          />
        ))}
      </div>
      <div class="lane ticks">
        {ticks(from, to).map(({ seconds, text }) => (
          <span key={seconds} style={{ left: percent(seconds - from) }}>
            {text}
          </span>
        ))}
      </div>
      <figcaption class="quiet">
        From {stayTime(from)} to {stayTime(to)}. Bars are recordings. A full dot is a seizure, and a ring is a candidate
        that nobody has confirmed.
      </figcaption>
    </figure>
  );
}

function ticks(from: number, to: number): { seconds: number; text: string }[] {
  const step = TICK_SECONDS.find((one) => (to - from) / one <= MOST_TICKS) ?? to - from;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => {
    const seconds = (first + index) * step;
    const clock = elapsed(seconds % DAY_SECONDS).padStart(8, '0');
    const text = seconds % DAY_SECONDS === 0 ? `Day ${seconds / DAY_SECONDS + 1}` : clock.slice(0, step < 60 ? 8 : 5);
    return { seconds, text };
  });
}
