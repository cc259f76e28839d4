import { useEffect, useRef, useState } from 'preact/hooks';
import { type ApiError } from '../kit/api';
import { useGet } from '../kit/hooks';
import { useStore } from '../kit/store';
import type { Call, Judgement, Worksheet } from './model';
import { outbox } from './outbox';

/**
 * The reviewer's own verdicts: the server's, those still in the outbox, and those given here. The latest of each holds.
 */
export function useWorksheet(url: string) {
  const { data, error, reload } = useGet<Worksheet>(url);
  const [latest] = useState(() => new Map<number, Judgement>());
  const [, redraw] = useState({});
  const [failure, setFailure] = useState<ApiError>();
  const clock = useRef(0);
  const merged = useRef<Worksheet | null | undefined>(null);
  const handedIn = useRef(false);

  // An event that someone marked by hand joins the list.
  const arrivals = useStore(outbox.arrivals);
  useEffect(() => {
    if (data) reload();
  }, [arrivals]);

  if (merged.current !== data) {
    merged.current = data;
    handedIn.current ||= Boolean(data?.handed_in) || outbox.waitingFor(`${url}/hand-in`).length > 0;
    for (const judgement of [...(data?.verdicts ?? []), ...outbox.waitingFor<Judgement[]>(`${url}/verdicts`).flat()]) {
      if (judgement.at >= (latest.get(judgement.item)?.at ?? 0)) latest.set(judgement.item, judgement);
      clock.current = Math.max(clock.current, judgement.at);
    }
  }

  /** Later than every verdict so far, even if this device's clock is behind another's. */
  const now = () => (clock.current = Math.max(Date.now(), clock.current + 1));

  function post(path: string, body: unknown): boolean {
    if (handedIn.current) return false;
    try {
      outbox.add(`${url}/${path}`, body);
      redraw({});
      return true;
    } catch {
      setFailure({
        status: 0,
        name: '',
        message:
          "This browser's storage is full or turned off, so the verdict was not taken. Free it, and give the verdict again.",
      });
      return false;
    }
  }

  return {
    sheet: data,
    error: failure ?? error,
    reload,
    handedIn: handedIn.current,
    judged: [...latest.values()].filter((judgement) => judgement.call !== 'none').length,
    callOf: (item: number): Call => latest.get(item)?.call ?? 'none',

    /** The item that was judged last. */
    newest: () =>
      [...latest.values()]
        .filter((judgement) => judgement.call !== 'none')
        .reduce<Judgement | undefined>((a, b) => (a && a.at > b.at ? a : b), undefined)?.item,
    judge(calls: [number, Call][]): boolean {
      const at = now();
      const judgements = calls.map(([item, call]) => ({ item, call, at }));
      if (!post('verdicts', judgements)) return false;
      judgements.forEach((judgement) => latest.set(judgement.item, judgement));
      return true;
    },
    markMissed: (item: number, missed: object) => post(`events/${item}/missed`, { ...missed, at: now() }),
    handIn() {
      handedIn.current = post('hand-in', { at: now() }) || handedIn.current;
    },
  };
}
