/** An analysis's settings, as `--settings` has them. The form names the few that it shows by their path. */
export type Settings = Record<string, unknown>;

export const read = <T>(settings: Settings, path: string) =>
  path.split('.').reduce<unknown>((group, key) => (group as Settings | undefined)?.[key], settings) as T;

export function write(settings: Settings, path: string, value: unknown): Settings {
  const [key, ...rest] = path.split('.');
  return { ...settings, [key]: rest.length ? write(settings[key] as Settings, rest.join('.'), value) : value };
}

export const DETECTORS = [
  ['hfo', 'Ripples and fast ripples', 'SozMap'],
  ['spikes', 'Spikes', 'SozMap'],
  ['hilbert', 'Hilbert', 'Kondylis 2014'],
  ['staba', 'Short-time energy', 'Staba 2002'],
  ['envelope', 'Envelope', 'Cai 2022'],
  ['wavelet', 'Wavelet', 'Quitadamo 2018'],
  ['ecog-spikes', 'Grid spikes', 'Kołodziej 2018'],
] as const;

export const DEFAULT_DETECTORS = ['hfo', 'spikes'];

/** Every threshold of a detector, by its path, so that the form follows the server's settings. */
export function thresholdsOf(settings: Settings, detector: string): string[] {
  const path = `detection.${detector.replace('-', '_')}`;
  return Object.entries(read<Settings>(settings, path) ?? {})
    .filter(([key, value]) => /threshold|factor/.test(key) && (typeof value === 'number' || value === null))
    .map(([key]) => `${path}.${key}`);
}

export function nameOf(path: string): string {
  const words = path
    .split('.')
    .pop()!
    .replace(/_sd$/, ', SD')
    .replace(/_uv$/, ', µV')
    .replace(/_db$/, ', dB')
    .replaceAll('_', ' ');
  return words[0].toUpperCase() + words.slice(1);
}
