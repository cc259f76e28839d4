import type { Summary } from '../analysis/model';
import { query, send, sitesWith, type User } from '../kit/api';
import { useAction, useGet, useTitle } from '../kit/hooks';
import { Problem, Waiting } from '../kit/parts';
import { count, duration } from '../kit/words';
import { AnalysisLine } from './AnalysisLine';
import { type CaseDetail, isUpdating, type OpenedCase, patientLink, pollMs } from './model';
import { Recordings } from './Recordings';
import { SeizureReview } from './SeizureReview';
import { StayTimeline } from './StayTimeline';

interface Props {
  user: User;
  site: string;
  patient: string;
  tab?: string;
  params: URLSearchParams;
}

export function PatientPage({ user, site, patient, tab, params }: Props) {
  const url = `/api/sites/${encodeURIComponent(site)}/patients/${encodeURIComponent(patient)}/case`;
  const { data: detail, error, reload } = useGet<CaseDetail>(url, ({ summary }) => pollMs(summary));
  useTitle(patient);
  if (!detail)
    return (
      <main class="page">
        <Waiting error={error} />
      </main>
    );
  const canEdit = sitesWith(user, 'clinician').includes(site);
  const opened: OpenedCase = { site, url, link: patientLink(site, patient), detail, canEdit, reload };
  const { summary } = detail;
  const reviewing = tab === 'seizures';
  return (
    <main class="analysis">
      <div class="subbar">
        <h1>{patient}</h1>
        <span class="quiet subject">
          {count(summary.recordings, 'recording')}, {duration(summary.seconds)}
        </span>
        {isUpdating(summary) && (
          <span class="tag live" role="status">
            Updating the report
          </span>
        )}
        <nav aria-label="Patient">
          <a href={opened.link} aria-current={reviewing ? undefined : 'page'}>
            Stay
          </a>
          <a href={`${opened.link}/seizures`} aria-current={reviewing ? 'page' : undefined}>
            Seizures
          </a>
          {summary.current && <a href={`#/${site}/${summary.current.id}/report`}>Current report</a>}
        </nav>
      </div>
      <Problem error={error} />
      {reviewing ? <SeizureReview opened={opened} first={params.get('seizure')} /> : <Stay opened={opened} />}
    </main>
  );
}

function Stay({ opened }: { opened: OpenedCase }) {
  const { site, detail, canEdit } = opened;
  const { patient, current, next, feeds } = detail.summary;
  const candidates = detail.seizures.filter((one) => one.standing === 'detected').length;
  const shown = new Set([current?.id, next?.id, ...feeds.map((feed) => feed.id)]);
  const rest = (all: Summary[]) => all.filter((one) => !shown.has(one.id));
  return (
    <div class="page">
      <CurrentReport opened={opened} />
      <section class="card stack">
        <div class="row spread">
          <h2>The stay</h2>
          {candidates > 0 && <a href={`${opened.link}/seizures`}>{count(candidates, 'seizure candidate')} to review</a>}
          {canEdit && <a href={`#/upload${query({ site, patient })}`}>Add recordings or images</a>}
        </div>
        <StayTimeline opened={opened} />
        {detail.recordings.length > 0 ? <Recordings opened={opened} /> : <p class="quiet">No recording yet.</p>}
      </section>
      <Analyses title="Live feeds" site={site} summaries={feeds} />
      <Analyses title="Earlier reports" site={site} summaries={rest(detail.reports)} />
      <Analyses title="Images, and analyses of parts of the stay" site={site} summaries={rest(detail.others)} />
    </div>
  );
}

function CurrentReport({ opened }: { opened: OpenedCase }) {
  const { current, next, changes, needs_update } = opened.detail.summary;
  const { busy, error, run } = useAction();
  return (
    <section class="card">
      <h2>Current report</h2>
      {current && <AnalysisLine site={opened.site} summary={current} />}
      {changes.length > 0 && (
        <>
          <h3 class="changes">Since the last report</h3>
          <ul class="changes">
            {changes.map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
        </>
      )}
      {next && <AnalysisLine site={opened.site} summary={next} />}
      {!current && !next && <p class="quiet">There is no report on the whole stay yet.</p>}
      <Problem error={error} />
      {needs_update && opened.canEdit && (
        <button
          type="button"
          disabled={busy}
          onClick={() => run(() => send(`${opened.url}/report`).then(opened.reload))}
        >
          Report on the whole stay
        </button>
      )}
    </section>
  );
}

function Analyses({ title, site, summaries }: { title: string; site: string; summaries: Summary[] }) {
  if (summaries.length === 0) return null;
  return (
    <section class="card">
      <h2>{title}</h2>
      {summaries.map((summary) => (
        <AnalysisLine key={summary.id} site={site} summary={summary} />
      ))}
    </section>
  );
}
