import { useLayoutEffect, useRef } from 'preact/hooks';
import { useSize } from './hooks';

export interface Point {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Props {
  /** The text for a screen reader, or null for a layer over another canvas. */
  label: string | null;
  class?: string;
  draw: (context: CanvasRenderingContext2D, width: number, height: number) => void;
  /** The canvas is drawn again when one of these changes. */
  shows: unknown[];
  /** This is called while the pointer is down, and once more with `done` when it comes up. */
  onDrag?: (from: Point, to: Point, done: boolean, event: PointerEvent) => void;
  onHover?: (at: Point | null) => void;
}

/** A canvas that fills its box, at the screen's resolution, and is drawn in CSS pixels. */
export function Canvas({ label, draw, shows, onDrag, onHover, ...rest }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const start = useRef<Point | null>(null);
  const { width, height } = useSize(box);
  useLayoutEffect(() => {
    if (!width || !height) return;
    Object.assign(canvas.current!, {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    });
    const context = canvas.current!.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context, width, height);
  }, [width, height, ...shows]);

  function pointOf(event: PointerEvent): Point {
    const place = box.current!.getBoundingClientRect();
    return { x: event.clientX - place.left, y: event.clientY - place.top, width, height };
  }

  return (
    <div
      ref={box}
      class={`canvas ${rest.class ?? ''} ${onDrag ? 'draggable' : ''}`}
      onPointerDown={(event) => {
        if (!onDrag || event.button !== 0) return;
        box.current!.setPointerCapture(event.pointerId);
        start.current = pointOf(event);
      }}
      onPointerMove={(event) =>
        start.current ? onDrag?.(start.current, pointOf(event), false, event) : onHover?.(pointOf(event))
      }
      onPointerUp={(event) => {
        if (start.current) onDrag?.(start.current, pointOf(event), true, event);
        start.current = null;
      }}
      onPointerCancel={() => {
        start.current = null;
      }}
      onPointerLeave={() => onHover?.(null)}
    >
      {label === null ? <canvas ref={canvas} /> : <canvas ref={canvas} role="img" aria-label={label} />}
    </div>
  );
}
