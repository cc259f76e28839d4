import { useEffect, useState } from 'preact/hooks';

/** A value that lives outside any component. */
export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value;
    this.listeners.forEach((listener) => listener());
  }

  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, keep] = useState({ value: store.value });
  const shown = store.value;
  useEffect(() => {
    if (shown !== store.value) keep({ value: store.value });
    return store.listen(() => keep({ value: store.value }));
  }, [store]);
  return shown;
}

/** State that outlasts a reload and a new sign-in, in this tab. */
export function useKept<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => JSON.parse(sessionStorage.getItem(key) ?? 'null') ?? initial);
  return [
    value,
    (next) => {
      setValue(next);
      sessionStorage.setItem(key, JSON.stringify(next));
    },
  ];
}
