import { useEffect, useRef, useState } from 'preact/hooks';
import { analysisUrl, sitesWith, type User } from '../kit/api';
import { useKeys, useTitle } from '../kit/hooks';
import { Check, Dialog, Problem, Waiting } from '../kit/parts';
import { useStore } from '../kit/store';
import { clamp, count, type EventType, TYPE_NAMES, whole } from '../kit/words';
import { EventPlots } from './EventPlots';
import { ManyChannels, type Stroke } from './ManyChannels';
import { type BlindEvent, type BlindRow, type Call, CRITERIA } from './model';
import { outbox } from './outbox';
import { useAhead } from './useAhead';
import { useWorksheet } from './useWorksheet';

const AHEAD = 6;

export function ReviewPage({ user, site, id, number }: { user: User; site: string; id: string; number: number }) {
  useTitle('Blinded review');
  const url = `${analysisUrl(site, id)}/reviews/${number}`;
  const work = useWorksheet(url);
  const back = sitesWith(user, 'reader').includes(site) ? `#/${site}/${id}/reviews` : '#/';
  return work.sheet ? (
    <Desk url={url} work={work} back={back} />
  ) : (
    <main class="page">
      <Waiting error={work.error} />
    </main>
  );
}

function Desk({ url, work, back }: { url: string; work: ReturnType<typeof useWorksheet>; back: string }) {
  const { events, types } = work.sheet!;

  /** The next events without a verdict, going round to the start. */
  function open(after: number, most: number): number[] {
    const found: number[] = [];
    for (let step = 1; step <= events && found.length < most; step++)
      if (work.callOf((after + step) % events) === 'none') found.push((after + step) % events);
    return found;
  }

  const [item, setItem] = useState<number | null>(() => open(-1, 1)[0] ?? null);
  const [many, setMany] = useState(false);
  const [stroke, setStroke] = useState<Stroke | null>(null);
  const [asking, setAsking] = useState(false);
  const history = useRef<[number, Call][][]>([]);
  const unsent = useStore(outbox.state);
  const arrivals = useStore(outbox.arrivals);
  const queue = item === null ? [] : [item, ...open(item, AHEAD).filter((other) => other !== item)];
  const single = useAhead<BlindEvent>(many ? [] : queue.map((one) => `${url}/events/${one}`));
  const wide = useAhead<BlindRow[]>(many ? queue.map((one) => `${url}/events/${one}/channels`) : [], arrivals);
  const marks = many ? wide.data?.flatMap((row) => row.marks) : single.data && [single.data.mark];
  const type = marks?.find((mark) => mark.item === item)?.type;
  useEffect(() => setStroke(null), [item, many]);
  useEffect(() => {
    if (item === null) work.reload();
  }, [item]);
  useEffect(() => {
    if (item === null && !work.handedIn) setItem(open(-1, 1)[0] ?? null);
  }, [events]);

  function record(items: number[], call: Call): boolean {
    const before = items.map((one): [number, Call] => [one, work.callOf(one)]);
    const taken = work.judge(items.map((one) => [one, call]));
    if (taken) history.current.push(before);
    return taken;
  }

  /**
   * Judges only what is on screen, and a key held down counts once. Among many channels it leaves verdicts already
   * given.
   */
  function judge(call: Call, key?: KeyboardEvent) {
    if (!marks || item === null || key?.repeat) return;
    const items = many ? marks.map((mark) => mark.item).filter((one) => work.callOf(one) === 'none') : [item];
    if (items.length === 0 || record(items, call)) setItem(open(item, 1)[0] ?? null);
  }

  function undo() {
    const newest = work.newest();
    const before = history.current.pop() ?? (newest === undefined ? [] : [[newest, 'none'] as [number, Call]]);
    if (before.length > 0 && work.judge(before) && !(many && marks?.some((mark) => mark.item === before[0][0])))
      setItem(before[0][0]);
  }

  function addMissed(missedType: EventType) {
    if (stroke && item !== null && work.markMissed(item, { ...stroke, type: missedType })) setStroke(null);
  }

  const step = (by: number) => setItem(clamp((item ?? events) + by, 0, events - 1));
  useKeys({
    a: (key) => judge('accept', key),
    r: (key) => judge('reject', key),
    u: (key) => key.repeat || undo(),
    m: () => setMany(!many),
    arrowleft: () => step(-1),
    arrowright: () => step(1),
    enter: () => addMissed(type ?? types[0]),
    escape: () => setStroke(null),
    ...Object.fromEntries(CRITERIA.map(([call], index) => [index + 1, (key: KeyboardEvent) => judge(call, key)])),
  });

  const call = item === null ? 'none' : work.callOf(item);
  const locked = work.handedIn || !marks;
  return (
    <main class="review">
      <div class="subbar">
        <h1>Blinded review</h1>
        <progress aria-label="Events judged" max={events} value={work.judged} />
        <span>
          {whole(work.judged)} of {whole(events)} judged
        </span>
        <span class="quiet saved">{unsent.waiting ? `${whole(unsent.waiting)} to send` : 'All saved'}</span>
        <span class="row end">
          {work.handedIn ? (
            <span class="tag good">Handed in</span>
          ) : (
            <button type="button" onClick={() => setAsking(true)}>
              Hand in
            </button>
          )}
          <a href={back}>Leave</a>
        </span>
      </div>
      <Problem error={work.error ?? single.error ?? wide.error} />
      <div class="desk">
        <div class="layers">
          {item === null && (
            <div class="empty">
              <h2>{work.handedIn ? 'Your review is handed in' : 'You have judged every event'}</h2>
              {work.handedIn ? (
                <a class="button" href={back}>
                  Leave the review
                </a>
              ) : (
                <button type="button" class="primary" onClick={work.handIn}>
                  Hand in my review
                </button>
              )}
            </div>
          )}
          {item !== null && !many && single.data && <EventPlots event={single.data} />}
          {item !== null && many && wide.data && (
            <ManyChannels
              rows={wide.data}
              item={item}
              type={type!}
              stroke={stroke}
              callOf={work.callOf}
              onStroke={(drawn) => work.handedIn || setStroke(drawn)}
              onToggle={(one) => record([one], work.callOf(one) === 'accept' ? 'reject' : 'accept')}
            />
          )}
        </div>
        <div class="verdicts stack">
          <h2 aria-live="polite">
            {item === null
              ? 'No event left'
              : `Event ${whole(item + 1)}${type ? `: ${TYPE_NAMES[type].toLowerCase()}` : ''}`}
          </h2>
          <p class="quiet">
            {call === 'none'
              ? 'Accept it if it meets all three criteria.'
              : `You have ${call === 'accept' ? 'accepted' : 'rejected'} it.`}
          </p>
          <div class="row even">
            <button type="button" class="accept" disabled={locked} onClick={() => judge('accept')}>
              Accept{many && ' all'} <kbd>A</kbd>
            </button>
            <button type="button" class="reject" disabled={locked} onClick={() => judge('reject')}>
              Reject{many && ' all'} <kbd>R</kbd>
            </button>
          </div>
          <div class="row joined even">
            <button type="button" aria-label="Previous event" onClick={() => step(-1)}>
              ‹
            </button>
            <button type="button" disabled={work.handedIn || work.judged === 0} onClick={undo}>
              Undo <kbd>U</kbd>
            </button>
            <button type="button" aria-label="Next event" onClick={() => step(1)}>
              ›
            </button>
          </div>
          <ol class="criteria">
            {CRITERIA.map(([failed, name, meaning], index) => (
              <li key={failed}>
                <strong id={failed}>{name}</strong>
                <button type="button" aria-describedby={failed} disabled={locked} onClick={() => judge(failed)}>
                  Fails <kbd>{index + 1}</kbd>
                </button>
                <span class="quiet">{meaning}</span>
              </li>
            ))}
          </ol>
          <div class="stack">
            <Check checked={many} onChange={setMany}>
              Many channels <kbd>M</kbd>
            </Check>
            {many && !stroke && (
              <p class="quiet">
                Click an event to judge it alone; A and R then judge the rest. Drag along a trace to mark one that was
                missed.
              </p>
            )}
            {many &&
              stroke &&
              types.map((one) => (
                <button key={one} type="button" class="primary" onClick={() => addMissed(one)}>
                  Add a missed {TYPE_NAMES[one].toLowerCase()}
                </button>
              ))}
          </div>
        </div>
      </div>
      {asking && (
        <Dialog title="Hand in your review?" onClose={() => setAsking(false)}>
          <p>
            {work.judged < events && `${count(events - work.judged, 'event')} will stay without your verdict. `}You
            cannot change your verdicts afterwards.
          </p>
          <button
            type="button"
            class="primary"
            onClick={() => {
              work.handIn();
              setAsking(false);
              setItem(null);
            }}
          >
            Hand in my review
          </button>
        </Dialog>
      )}
    </main>
  );
}
