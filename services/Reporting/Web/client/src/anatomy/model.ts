import type { Marker, Standing } from '../analysis/model';

export interface Contact {
  name: string;
  x: number;
  y: number;
  z: number;
  label?: string | null;
  doubt?: string | null;
}

export interface Anatomy {
  localization: string | null;
  contacts: Contact[];
  files: string[];
  corrected_by: string | null;
  is_labelling: boolean;
  files_of: string | null;
  failure: string | null;
}

/** A contact's new state, or null once deleted, under its saved name. An added contact has a key of its own. */
export type Edits = Record<string, Contact | null>;

/** Edits are kept apart from the saved contacts, so that they can be laid on top of a colleague's version. */
export function applyEdits(saved: Contact[], edits: Edits): (Contact & { key: string })[] {
  const all = new Map<string, Contact | null>([
    ...saved.map((contact) => [`saved ${contact.name}`, contact] as const),
    ...Object.entries(edits),
  ]);
  return [...all].flatMap(([key, contact]) => (contact ? [{ ...contact, key }] : []));
}

/** Each contact takes the highest value among the channels that include it, by its name in upper case. */
export function valuesByContact(standing: Standing, marker: Marker): Map<string, number> {
  const values = new Map<string, number>();
  standing.channels.forEach((channel, index) => {
    const value = marker.values[index];
    for (const name of value === null ? [] : channel.contacts)
      values.set(name.toUpperCase(), Math.max(value!, values.get(name.toUpperCase()) ?? -Infinity));
  });
  return values;
}

/** Suggests A8 after A7, and skips any name that is taken. */
export function nextName(after: string, contacts: Contact[]): string {
  const [, stem, digits] = /^(.*?)(\d*)$/s.exec(after)!;
  let number = Number(digits) + 1;
  while (contacts.some((contact) => contact.name === stem + number)) number++;
  return stem + number;
}
