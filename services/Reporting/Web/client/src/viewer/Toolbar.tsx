import { roundUp } from '../kit/paint';
import { Check, Choice } from '../kit/parts';
import { duration, elapsed, parseElapsed, unitName } from '../kit/words';
import type { Detail } from '../analysis/model';
import { type Channel, PAGE_SECONDS, type View } from './model';

interface Props {
  detail: Detail;
  channels: Channel[];
  view: View;
  sensitivity: number;
  change: (change: Partial<View>) => void;
  zoomTo: (seconds: number) => void;
  preset: (lowHz: number) => void;
  onHelp: () => void;
}

export function Toolbar({ detail, channels, view, sensitivity, change, zoomTo, preset, onHelp }: Props) {
  const length = detail.recordings[view.recording - 1].seconds;
  const nyquist = Math.max(...channels.map((channel) => channel.rate_hz)) / 2;
  const lengths = [...new Set([...PAGE_SECONDS.filter((seconds) => seconds < length), length, view.seconds])].sort(
    (a, b) => a - b,
  );
  const gains = [0.1, 0.2, 0.45, 1, 2, 4.5, 10].map((factor) => roundUp(sensitivity * factor * 0.8));
  const hertz = (values: number[]) =>
    values.filter((hz) => hz < nyquist).map((hz) => [hz, hz ? `${hz} Hz` : 'Off'] as const);
  return (
    <div class="toolbar">
      {detail.recordings.length > 1 && (
        <Choice
          label="Recording"
          value={view.recording}
          options={detail.recordings.map(({ number }) => [number, String(number)])}
          onChange={(recording) => change({ recording, start: 0, cursor: null })}
        />
      )}
      <div class="choice">
        <label for="start">Time</label>
        <div class="row joined">
          <button type="button" aria-label="Previous page" onClick={() => change({ start: view.start - view.seconds })}>
            ‹
          </button>
          <input
            id="start"
            key={view.start}
            size={9}
            defaultValue={elapsed(view.start, 1)}
            autocomplete="off"
            onChange={({ currentTarget: field }) => {
              const start = parseElapsed(field.value);
              field.setCustomValidity(
                Number.isNaN(start) ? 'Type seconds or h:mm:ss from the start of the recording.' : '',
              );
              if (field.reportValidity()) change({ start });
            }}
          />
          <button type="button" aria-label="Next page" onClick={() => change({ start: view.start + view.seconds })}>
            ›
          </button>
        </div>
      </div>
      <Choice
        label="Page"
        value={view.seconds}
        options={lengths.map((seconds) => [seconds, duration(seconds)])}
        onChange={zoomTo}
      />
      <Choice
        label="Montage"
        value={view.montage}
        onChange={(montage) => change({ montage, sensitivity: null, pinned: [] })}
        options={[
          ['analysed', 'As analysed'],
          ['bipolar', 'Bipolar'],
          ['average', 'Average'],
          ['recorded', 'As recorded'],
        ]}
      />
      <Choice
        label="Channels"
        value={view.rows}
        options={[8, 16, 24, 32, 64, 128, 256].map((rows) => [rows, String(rows)])}
        onChange={(rows) => change({ rows, sensitivity: null })}
      />
      <Choice
        label="High-pass"
        value={view.lowHz}
        options={hertz([0, 0.3, 0.5, 1, 5, 13, 30, 80, 250])}
        onChange={(lowHz) => change({ lowHz, highHz: view.highHz > lowHz ? view.highHz : 0, sensitivity: null })}
      />
      <Choice
        label="Low-pass"
        value={view.highHz}
        options={hertz([0, 30, 70, 120, 250, 500].filter((hz) => !hz || hz > view.lowHz))}
        onChange={(highHz) => change({ highHz })}
      />
      <Choice
        label="Gain"
        value={sensitivity}
        onChange={(chosen) => change({ sensitivity: chosen })}
        options={[...new Set([...gains, sensitivity])]
          .sort((a, b) => a - b)
          .map((gain) => [gain, `${gain} ${unitName(channels[0].unit)}/mm`])}
      />
      <div class="row joined" role="group" aria-label="Presets">
        {[5, 80]
          .filter((hz) => hz < nyquist)
          .map((hz) => (
            <button key={hz} type="button" aria-pressed={view.lowHz === hz && !view.highHz} onClick={() => preset(hz)}>
              {hz} Hz
            </button>
          ))}
      </div>
      <div class="row">
        <Check checked={view.denoise} onChange={(denoise) => change({ denoise })}>
          Notches
        </Check>
        <Check checked={view.negativeUp} onChange={(negativeUp) => change({ negativeUp })}>
          Negative up
        </Check>
        <Check checked={view.events} onChange={(events) => change({ events })}>
          Events
        </Check>
        <Check checked={view.maps} onChange={(maps) => change({ maps })}>
          Maps
        </Check>
        <button type="button" onClick={onHelp}>
          Keys
        </button>
      </div>
    </div>
  );
}
