import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type ApiError, get, session } from './api';
import { useStore } from './store';

export interface Loaded<T> {
  data?: T;
  /** The address that the data came from, which lags while a new one loads. */
  url?: string;
  error?: ApiError;
  reload: () => void;
}

const RETRY_MS = 3000;

/**
 * Keeps the last answer on screen while the next loads. One request runs at a time, and then the newest address is
 * asked for, so holding a key down never queues work on the server. `pollMs` says when to ask again, if ever.
 */
export function useGet<T>(url: string | null, pollMs?: (data: T) => number | null): Loaded<T> {
  const [state, setState] = useState<Omit<Loaded<T>, 'reload'>>({});
  const [turn, setTurn] = useState(0);
  const running = useRef<Promise<unknown>>(Promise.resolve());
  const mounted = useRef(true);
  const polling = useRef(pollMs);
  polling.current = pollMs;
  const signedIn = useStore(session)?.user?.id;
  useEffect(
    () => () => {
      mounted.current = false;
    },
    [],
  );
  useLayoutEffect(() => {
    let wanted = true,
      timer: number | undefined;
    const load = (poll: boolean) => {
      running.current = running.current.then(async () => {
        if (!wanted || !url || !signedIn) return;
        let again: number | null | undefined;
        try {
          const data = await get<T>(url, { poll });
          if (mounted.current) setState({ data, url });
          again = polling.current?.(data);
        } catch (caught) {
          const error = caught as ApiError;
          if (wanted) setState((last) => ({ ...last, error }));
          again = error.status === 0 || error.status === 503 ? RETRY_MS : null;
        }
        if (wanted && again) timer = setTimeout(() => load(true), again);
      });
    };
    load(false);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [url, turn, signedIn]);
  return { ...state, reload: () => setTurn((last) => last + 1) };
}

/** Runs one change at a time, and keeps its refusal for display. */
export function useAction(): {
  busy: boolean;
  error?: ApiError;
  run: (action: () => Promise<unknown>) => Promise<void>;
} {
  const [state, setState] = useState<{ busy: boolean; error?: ApiError }>({ busy: false });
  async function run(action: () => Promise<unknown>) {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await action();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as ApiError });
    }
  }
  return { ...state, run };
}

/**
 * Single keys, by `KeyboardEvent.key` in lower case. They leave typing, shortcuts and a focused control's own keys
 * alone.
 */
export function useKeys(keys: Record<string, (event: KeyboardEvent) => void>): void {
  const current = useRef(keys);
  current.current = keys;
  useLayoutEffect(() => {
    const listen = (event: KeyboardEvent) => {
      const target = event.target as Element;
      const taken = target.closest('[role=listbox]')
        ? ['ArrowUp', 'ArrowDown', 'Home', 'End', 'PageUp', 'PageDown']
        : target.closest('button, a, summary, input')
          ? ['Enter', ' ']
          : [];
      const typing = target.closest('input:not([type=checkbox]), textarea, select, dialog');
      const action = current.current[event.key.toLowerCase()];
      if (
        !action ||
        typing ||
        taken.includes(event.key) ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        !session.value?.user
      )
        return;
      event.preventDefault();
      action(event);
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, []);
}

export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measure = () => {
      const { clientWidth: width, clientHeight: height } = element.current!;
      setSize((last) => (last.width === width && last.height === height ? last : { width, height }));
    };
    const observer = new ResizeObserver(() => element.current && measure());
    observer.observe(element.current!);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · SozMap`;
  }, [title]);
}
