import { type Mark, MARK_NAMES } from '../analysis/marks';
import type { SeizureTime } from '../analysis/model';
import { Canvas, type Point } from '../kit/Canvas';
import { ACCENT, BLUE, fill, label } from '../kit/paint';
import { clamp, elapsed } from '../kit/words';
import { AXIS, drawTraces, rowHeight, TOP } from './drawTraces';
import { type Channel, GUTTER, type Span, timeAt, type TracePage, type View, xOf } from './model';

interface Props {
  page: TracePage;
  span: Span;
  channels: Channel[];
  view: View;
  sensitivity: number;
  current: number;
  marks: Mark[];
  seizures: SeizureTime[];
  change: (change: Partial<View>) => void;
}

const MARK_COLOURS = { seizure: ACCENT, onset: ACCENT, baseline: '#14846a', exclude: '#586573', bad: '#586573' };

/** The traces, and over them a layer for the cursor and the marks, which is cheap to draw again. */
export function Traces({ page, span, channels, view, sensitivity, current, marks, seizures, change }: Props) {
  function drawLayer(context: CanvasRenderingContext2D, width: number, height: number) {
    const step = rowHeight(height, page.rows.length);
    const rowTop = (name: string) => TOP + step * page.rows.findIndex((row) => channels[row.channel].name === name);
    const shade = (colour: string, from: number, to: number, text = '', top = TOP, tall = height - TOP - AXIS) => {
      const left = xOf(Math.min(from, to), span, width);
      const right = xOf(Math.max(from, to), span, width);
      if (right < GUTTER || left > width || top < TOP) return;
      fill(context, `${colour}1f`, Math.max(left, GUTTER), top, Math.min(right, width) - Math.max(left, GUTTER), tall);
      if (left >= GUTTER) fill(context, colour, left, top, 1.5, tall);
      label(context, text, Math.max(left, GUTTER) + 5, top + 7, 'left', colour, 'bold 11px');
    };
    page.rows.forEach((row, index) => {
      if (row.channel === current) fill(context, `${BLUE}14`, 0, TOP + index * step, width, step);
      if (row.channel === current || view.pinned.includes(channels[row.channel].name))
        fill(context, BLUE, 0, TOP + index * step, 3, step);
    });
    for (const seizure of seizures.filter((one) => one.recording === view.recording))
      shade(ACCENT, seizure.onset, seizure.offset ?? seizure.onset, 'Seizure');
    for (const mark of marks.filter((one) => one.kind === 'bad' || one.recording === view.recording)) {
      const colour = MARK_COLOURS[mark.kind];
      const name = MARK_NAMES[mark.kind];
      if (mark.kind === 'bad') shade(colour, span.start, span.start + span.seconds, name, rowTop(mark.channel), step);
      else if (mark.kind === 'onset') shade(colour, mark.from, mark.from, name, rowTop(mark.channel), step);
      else shade(colour, mark.from, mark.to, name);
    }
    if (view.cursor) shade(BLUE, ...view.cursor);
  }

  function drag(from: Point, to: Point, done: boolean, event: PointerEvent) {
    const index = Math.floor((from.y - TOP) / rowHeight(from.height, page.rows.length));
    const row = page.rows[clamp(index, 0, page.rows.length - 1)];
    const channel = channels[row.channel].name;
    const endX = Math.abs(to.x - from.x) < 4 ? from.x : to.x;
    if (from.x >= GUTTER)
      change({ channel, cursor: [timeAt(from.x, span, from.width), timeAt(endX, span, from.width)] });
    else if (done)
      change({
        channel,
        pinned: event.shiftKey && view.channel ? [...new Set([...view.pinned, view.channel])].slice(-7) : [],
      });
  }

  const end = span.start + span.seconds;
  const description = `${page.rows.length} channels from ${elapsed(span.start, 1)} to ${elapsed(end, 1)}`;
  return (
    <>
      <Canvas
        class="layer"
        label={description}
        shows={[page, sensitivity, view.events, view.negativeUp]}
        draw={(context, width, height) => drawTraces(context, width, height, page, span, channels, sensitivity, view)}
      />
      <Canvas
        class="layer"
        label={null}
        draw={drawLayer}
        shows={[page, current, view.cursor, view.pinned, marks]}
        onDrag={drag}
      />
    </>
  );
}
