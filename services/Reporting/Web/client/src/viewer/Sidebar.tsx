import { describe, type Mark, MARK_NAMES, type MarkKind } from '../analysis/marks';
import type { Opened } from '../analysis/model';
import { elapsed } from '../kit/words';
import { EventList } from './EventList';
import type { ListedEvent, Outline, View } from './model';

export type Panel = 'Events' | 'Notes' | 'Marks';

export const MARK_KEYS: Record<MarkKind, string> = { seizure: 's', onset: 'o', baseline: 'b', exclude: 'x', bad: 'd' };

interface Props {
  opened: Opened;
  outline: Outline;
  view: View;
  panel: Panel;
  marks: Mark[];
  hint: string;
  setPanel: (panel: Panel) => void;
  setMarks: (marks: Mark[]) => void;
  onMark: (kind: MarkKind) => void;
  onEvent: (event: ListedEvent) => void;
  onTime: (seconds: number) => void;
}

export function Sidebar({
  opened,
  outline,
  view,
  panel,
  marks,
  hint,
  setPanel,
  setMarks,
  onMark,
  onEvent,
  onTime,
}: Props) {
  const panels: Panel[] = opened.canEdit ? ['Events', 'Notes', 'Marks'] : ['Events', 'Notes'];
  return (
    <div class="sidebar">
      <div class="row joined even">
        {panels.map((name) => (
          <button key={name} type="button" aria-pressed={panel === name} onClick={() => setPanel(name)}>
            {name}
            {name === 'Marks' && marks.length > 0 && ` (${marks.length})`}
          </button>
        ))}
      </div>
      <EventList opened={opened} view={view} hidden={panel !== 'Events'} onOpen={onEvent} />
      {panel === 'Notes' && (
        <div class="notes">
          {outline.annotations.length === 0 && <p class="quiet">This recording has no annotations.</p>}
          {outline.annotations.map((note, index) => (
            <button key={index} type="button" class="plain" onClick={() => onTime(note.onset_seconds)}>
              <span class="quiet">{elapsed(note.onset_seconds)}</span> {note.text}
            </button>
          ))}
        </div>
      )}
      {panel === 'Marks' && (
        <div class="notes stack">
          <p class="quiet">Click a moment or drag over a stretch, then mark it.</p>
          <div class="row tight">
            {(Object.keys(MARK_KEYS) as MarkKind[]).map((kind) => (
              <button key={kind} type="button" onClick={() => onMark(kind)}>
                {MARK_NAMES[kind]} <kbd>{MARK_KEYS[kind].toUpperCase()}</kbd>
              </button>
            ))}
          </div>
          {hint && (
            <p class="caution" role="alert">
              {hint}
            </p>
          )}
          {marks.map((mark, index) => (
            <div key={index} class="row spread unbroken">
              <span>
                <strong>{MARK_NAMES[mark.kind]}</strong>
                <br />
                {describe(mark)}
              </span>
              <button
                type="button"
                aria-label={`Remove ${MARK_NAMES[mark.kind]} ${describe(mark)}`}
                onClick={() => setMarks(marks.filter((other) => other !== mark))}
              >
                ✕
              </button>
            </div>
          ))}
          {marks.length > 0 && (
            <a class="button primary" href={`${opened.link}/again`}>
              Analyse again with these marks
            </a>
          )}
        </div>
      )}
    </div>
  );
}
