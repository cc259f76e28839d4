import { useGet } from '../kit/hooks';
import { count, number } from '../kit/words';
import type { Standing, Summary } from './model';

export function Status({ summary }: { summary: Summary }) {
  const { state, segments_done: done, segments_total: total } = summary;
  if (state === 'failed') return <span class="tag bad">Failed</span>;
  if (state === 'finished')
    return summary.signed_by ? <span class="tag good">Signed off</span> : <span class="tag info">Report ready</span>;
  if (state === 'receiving') return <span class="tag live">Live · {count(done, 'segment')}</span>;
  return (
    <span class="row tight">
      <progress aria-label="Progress" max={total + 1} value={total ? done : undefined} />
      <span class="quiet nowrap">{total ? `${done} of ${total}` : 'Working'}</span>
    </span>
  );
}

/** The ranking so far. It is asked for again whenever another segment is done. */
export function Leaders({ url, summary, most }: { url: string; summary: Summary; most: number }) {
  const { data } = useGet<Standing>(summary.segments_done > 0 ? `${url}/ranking` : null, () => 4000);
  const leaders = (data?.channels ?? [])
    .filter((channel) => channel.rank !== null)
    .sort((a, b) => a.rank! - b.rank!)
    .slice(0, most);
  if (leaders.length === 0) return <span class="quiet">No ranking yet.</span>;
  return (
    <ol class="leaders" aria-label="Ranking so far">
      {leaders.map((channel) => (
        <li key={channel.name} class={data!.area.includes(channel.name) ? 'leading' : undefined}>
          <span>{channel.name}</span>
          <span class="bar">
            <span style={{ width: `${(100 * channel.score!) / leaders[0].score!}%` }} />
          </span>
          <span class="quiet">{number(channel.score)}</span>
        </li>
      ))}
    </ol>
  );
}
