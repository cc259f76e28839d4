import type { Packed } from '../kit/paint';
import type { EventType } from '../kit/words';

export type Call = 'none' | 'accept' | 'reject' | 'artefact' | 'ringing' | 'indistinct';
export interface Judgement {
  item: number;
  call: Call;
  at: number;
}
export interface Worksheet {
  events: number;
  types: EventType[];
  verdicts: Judgement[];
  handed_in: boolean;
}

/** Times are seconds from the window's start. */
export interface BlindMark {
  item: number;
  type: EventType;
  from: number;
  to: number;
}
export interface BandPanel {
  band: { low_hz: number; high_hz: number };
  signal: Packed;
  z: Packed;
  spectrum: number[];
}

export interface BlindEvent {
  mark: BlindMark;
  unit: string;
  panels: {
    signal: Packed;
    ripple: BandPanel | null;
    fast_ripple: BandPanel | null;
    frequencies_hz: number[];
    spectrogram: Packed;
    spectrum: number[];
  };
}

export interface BlindRow {
  signal: Packed;
  filtered: Packed | null;
  marks: BlindMark[];
}

export interface RoundHeader {
  number: number;
  plan: { detector: string; types: EventType[] };
  by: string;
  at: string;
  detected: number;
  screened: number;
  drawn: number;
}

/** The criteria of Kondylis 2014, each with the verdict of an event that fails it. */
export const CRITERIA: [Call, string, string][] = [
  ['artefact', 'No artefact', 'No jump too steep to be physiological, and no cone across the whole band.'],
  ['ringing', 'No filter ringing', 'No symmetric rise and decay of power at just the filtered frequencies.'],
  ['indistinct', 'Stands out', 'Clear above the background in the signal, its band and the spectrogram.'],
];
