/** An analysis's settings, as `--settings` has them. The form names the few that it shows by their path. */
export type Settings = Record<string, unknown>;

export const read = <T>(settings: Settings, path: string) =>
  path.split('.').reduce<unknown>((group, key) => (group as Settings | undefined)?.[key], settings) as T;

export function write(settings: Settings, path: string, value: unknown): Settings {
  const [key, ...rest] = path.split('.');
  return { ...settings, [key]: rest.length ? write(settings[key] as Settings, rest.join('.'), value) : value };
}

/** One of a method's settings. A bound is null where there is none. */
export interface Setting {
  key: string;
  default: unknown;
  least: number | null;
  most: number | null;
}

/** A method as `GET /api/methods` describes it. */
export interface Method {
  name: string;
  title: string;
  kind: 'detector' | 'marker' | 'index' | 'survey' | 'other';
  citation: string | null;
  is_default: boolean;
  settings: Setting[];
}

/** The few settings of a method that the form shows. The others are edited as JSON. */
export const thresholdsOf = (method: Method) =>
  method.settings.filter(
    (setting) =>
      /threshold|factor/.test(setting.key.split('.').pop()!) &&
      (typeof setting.default === 'number' || setting.default === null),
  );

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
