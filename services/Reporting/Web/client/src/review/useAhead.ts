import { useLayoutEffect, useState } from 'preact/hooks';
import { type ApiError, get, session } from '../kit/api';
import { useStore } from '../kit/store';

const KEPT = 60;

/**
 * The answer from the first address. Those from the others load behind it, one at a time, so that the next event is
 * there at once.
 */
export function useAhead<T>(urls: string[], version = 0): { data?: T; error?: ApiError } {
  const [cache] = useState(() => new Map<string, { version: number; answer: Promise<T>; data?: T }>());
  const [outcome, setOutcome] = useState<{ url?: string; error?: ApiError }>({});
  const signedIn = useStore(session)?.user?.id;
  useLayoutEffect(() => {
    let wanted = true,
      timer: number | undefined;
    async function load() {
      for (const url of urls) {
        if (!wanted || !signedIn) return;
        if (cache.get(url)?.version !== version)
          cache.set(url, { version, answer: get<T>(url), data: cache.get(url)?.data });
        const entry = cache.get(url)!;
        const before = entry.data;
        try {
          entry.data = await entry.answer;
          if (wanted && url === urls[0] && entry.data !== before) setOutcome({ url });
        } catch (error) {
          cache.delete(url);
          if (wanted && url === urls[0]) setOutcome({ url, error: error as ApiError });
          if (wanted) timer = setTimeout(load, 3000);
          return;
        }
      }
      [...cache.keys()]
        .slice(0, -KEPT)
        .filter((url) => !urls.includes(url))
        .forEach((url) => cache.delete(url));
    }
    void load();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [urls.join(), version, signedIn]);
  const data = cache.get(urls[0])?.data;
  return { data, error: !data && outcome.url === urls[0] ? outcome.error : undefined };
}
