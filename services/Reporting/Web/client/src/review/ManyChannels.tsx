import { useState } from 'preact/hooks';
import { Canvas, type Point } from '../kit/Canvas';
import { ACCENT, curve, fill, INK, label, peak, RULE, TYPE_COLOURS, unpack } from '../kit/paint';
import { clamp, type EventType } from '../kit/words';
import type { BlindRow, Call } from './model';

export interface Stroke {
  row: number;
  from: number;
  to: number;
}

interface Props {
  rows: BlindRow[];
  item: number;
  type: EventType;
  stroke: Stroke | null;
  callOf: (item: number) => Call;
  onToggle: (item: number) => void;
  onStroke: (stroke: Stroke | null) => void;
}

const TOP = 22;
const FOOT = 22;
const GAP = 20;

/** Unnamed channels side by side, wide-band and filtered. A click judges an event, and a drag marks a missed one. */
export function ManyChannels({ rows, item, type, stroke, callOf, onToggle, onStroke }: Props) {
  const [scales] = useState(() => new WeakMap<BlindRow[], number[]>());
  if (!scales.has(rows))
    scales.set(
      rows,
      (['signal', 'filtered'] as const).map(
        (side) => Math.max(...rows.map((row) => (row[side] ? peak(unpack(row[side])) : 0))) || 1,
      ),
    );

  function draw(context: CanvasRenderingContext2D, width: number, height: number) {
    const across = (width - GAP) / 2;
    const step = (height - TOP - FOOT) / rows.length;
    (['signal', 'filtered'] as const).forEach((side, half) => {
      const left = half * (across + GAP);
      const reach = scales.get(rows)![half];
      label(
        context,
        half ? `${type === 'fast-ripple' ? 'Fast-ripple' : 'Ripple'} band` : 'Denoised signal',
        left,
        9,
        'left',
        INK,
        'bold 11px',
      );
      label(context, 'One second', left + across / 2, height - 10, 'center');
      rows.forEach((row, index) => {
        const top = TOP + index * step;
        fill(context, RULE, left, top + step, across, 1);
        for (const mark of row.marks) {
          const call = callOf(mark.item);
          const [from, to] = [left + Math.max(0, mark.from) * across, left + Math.min(1, mark.to) * across];
          const [colour, sign] =
            call === 'none' ? ['#9a6a08', '?'] : call === 'accept' ? ['#14846a', '✓'] : [ACCENT, '✕'];
          fill(context, colour + (mark.item === item ? '44' : '28'), from, top + 2, Math.max(4, to - from), step - 3);
          label(context, sign, from - 3, top + 10, 'right', colour, 'bold 12px');
        }
        if (stroke?.row === index)
          fill(
            context,
            '#1f6fb044',
            left + stroke.from * across,
            top + 2,
            (stroke.to - stroke.from) * across,
            step - 3,
          );
        if (row[side])
          curve(
            context,
            unpack(row[side]),
            { x: left, y: top - step * 0.15, width: across, height: step * 1.3 },
            -reach,
            reach,
            half ? TYPE_COLOURS[type] : INK,
          );
      });
    });
  }

  function drag(from: Point, to: Point, done: boolean) {
    const across = (from.width - GAP) / 2;
    const left = from.x > across + GAP / 2 ? across + GAP : 0;
    const row = clamp(Math.floor(((from.y - TOP) / (from.height - TOP - FOOT)) * rows.length), 0, rows.length - 1);
    const [start, end] = [from.x, to.x].map((x) => clamp((x - left) / across, 0, 1)).sort((a, b) => a - b);
    if (Math.abs(to.x - from.x) >= 4 && end > start) return onStroke({ row, from: start, to: end });
    const hit = rows[row].marks.find((mark) => start > mark.from - 0.015 && start < mark.to + 0.015);
    if (done) onStroke(null);
    if (done && hit) onToggle(hit.item);
  }

  const calls = rows.flatMap((row) => row.marks.map((mark) => callOf(mark.item))).join();
  return (
    <Canvas
      class="layer"
      label={`${rows.length} channels around event ${item + 1}`}
      draw={draw}
      shows={[rows, calls, stroke]}
      onDrag={drag}
    />
  );
}
