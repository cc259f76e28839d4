import { Canvas } from '../kit/Canvas';
import { type Box, curve, fill, heatMap, INK, label, peak, roundUp, RULE, TYPE_COLOURS, unpack } from '../kit/paint';
import { number, unitName } from '../kit/words';
import type { BandPanel, BlindEvent } from './model';

const LEFT = 44;
const TITLE = 17;
const RIPPLE = TYPE_COLOURS.ripple;
const FAST = TYPE_COLOURS['fast-ripple'];

/** The display of Kondylis 2014: six plots over one second, and the event's three spectra beside the spectrogram. */
export function EventPlots({ event }: { event: BlindEvent }) {
  const { mark, panels } = event;

  function draw(context: CanvasRenderingContext2D, width: number, height: number) {
    const side = Math.min(170, width / 5);
    const across = width - LEFT - side - 12;
    const unit = (height - 22) / 9.4;
    let top = 0;
    const next = (title: string, share: number): Box => {
      const box = { x: LEFT, y: top + TITLE, width: across, height: unit * share - TITLE - 3 };
      label(context, title, LEFT, top + 9, 'left', INK, 'bold 11px');
      top += unit * share;
      return box;
    };
    const trace = (
      title: string,
      share: number,
      values: Float32Array | null,
      colour: string,
      range?: [number, number],
    ) => {
      const box = next(values ? title : `${title}: above what the sampling rate holds`, share);
      if (!values) return;
      const reach = Math.min(roundUp(peak(values)), Number((peak(values) * 1.15).toPrecision(2))) || 1;
      const [low, high] = range ?? [-reach, reach];
      const y = (value: number) => box.y + box.height * (1 - (value - low) / (high - low));
      fill(
        context,
        '#c98a0b22',
        box.x + mark.from * across,
        box.y,
        Math.max(2, (mark.to - mark.from) * across),
        box.height,
      );
      for (const level of range ? [0, 3] : [0]) fill(context, RULE, box.x, y(level), across, 1);
      for (const level of range ? [0, 3] : [low, high])
        label(
          context,
          number(level).replace(/\.0$/, ''),
          LEFT - 6,
          y(range ? level : level * 0.85),
          'right',
          undefined,
          '10px',
        );
      curve(context, values, box, low, high, colour);
    };
    const band = (name: string, panel: BandPanel | null) =>
      panel ? `${name}, ${Math.round(panel.band.low_hz)}–${Math.round(panel.band.high_hz)} Hz` : name;
    const zRange = (panel: BandPanel | null): [number, number] => [-3, Math.max(5, panel ? peak(unpack(panel.z)) : 0)];

    trace(`Denoised signal, ${unitName(event.unit)}`, 1.9, unpack(panels.signal), INK);
    trace(band('Ripple band', panels.ripple), 1.3, panels.ripple && unpack(panels.ripple.signal), RIPPLE);
    trace(
      band('Fast-ripple band', panels.fast_ripple),
      1.3,
      panels.fast_ripple && unpack(panels.fast_ripple.signal),
      FAST,
    );
    trace('Ripple z-score', 1, panels.ripple && unpack(panels.ripple.z), RIPPLE, zRange(panels.ripple));
    trace(
      'Fast-ripple z-score',
      1,
      panels.fast_ripple && unpack(panels.fast_ripple.z),
      FAST,
      zRange(panels.fast_ripple),
    );

    const hz = panels.frequencies_hz;
    const map = unpack(panels.spectrogram);
    const box = next('Morlet spectrogram, Hz', 2.9);
    const yOf = (row: number) => box.y + box.height * (1 - (row + 0.5) / hz.length);

    // The colours end at the strongest amplitude in the event's own band, which low frequencies would otherwise drown.
    const lowest = (mark.type === 'fast-ripple' ? panels.fast_ripple : panels.ripple)?.band.low_hz ?? 0;
    heatMap(
      context,
      map,
      hz.length,
      box,
      0,
      peak(
        map.subarray(
          (Math.max(
            0,
            hz.findIndex((one) => one >= lowest),
          ) *
            map.length) /
            hz.length,
        ),
      ) || 1,
    );
    for (let tick = 100; tick <= hz.at(-1)!; tick += 100)
      label(context, String(tick), LEFT - 6, yOf((tick - hz[0]) / (hz[1] - hz[0])), 'right', undefined, '10px');
    for (let tick = 0; tick <= 4; tick++)
      label(
        context,
        `${250 * tick - 500} ms`,
        LEFT + (tick * across) / 4,
        height - 12,
        tick === 4 ? 'right' : 'center',
      );

    const left = width - side;
    const most = Math.max(...panels.spectrum) || 1;
    label(context, "The event's spectra", left, box.y - 8, 'left', INK, 'bold 11px');
    fill(context, RULE, left, box.y, 1, box.height);
    const spectra = [
      ['Denoised', panels.spectrum, INK],
      ['Ripple', panels.ripple?.spectrum, RIPPLE],
      ['Fast ripple', panels.fast_ripple?.spectrum, FAST],
    ] as const;
    spectra.forEach(([name, spectrum, colour], index) => {
      if (!spectrum) return;
      context.beginPath();
      spectrum.forEach((amplitude, row) => context.lineTo(left + (amplitude / most) * (side - 8), yOf(row)));
      Object.assign(context, { strokeStyle: colour, lineWidth: index ? 1.2 : 2 });
      context.stroke();
      label(context, name, width - 4, box.y + 8 + 13 * index, 'right', colour);
    });
    label(context, 'Amplitude', left + side / 2, height - 12, 'center');
  }

  return (
    <Canvas
      class="layer"
      label={`Signal, bands, z-scores, spectrogram and spectra of event ${mark.item + 1}`}
      draw={draw}
      shows={[event]}
    />
  );
}
