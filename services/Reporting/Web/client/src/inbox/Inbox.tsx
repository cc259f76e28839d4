import { useRef, useState } from 'preact/hooks';
import { isActive, type Summary } from '../analysis/model';
import { Leaders, Status } from '../analysis/Progress';
import { analysisUrl, query, type Role, type User } from '../kit/api';
import { useGet, useKeys, useTitle } from '../kit/hooks';
import { Problem, Waiting } from '../kit/parts';
import { moment, whole } from '../kit/words';

interface Task {
  analysis: string;
  number: number;
  at: string;
  events: number;
  judged: number;
  handed_in: boolean;
}

const PATIENTS_AT_A_TIME = 40;

export function Inbox({ user }: { user: User }) {
  useTitle('Inbox');
  const [search, setSearch] = useState('');
  const field = useRef<HTMLInputElement>(null);
  const step = (by: number) => {
    const links = [...document.querySelectorAll<HTMLElement>('a.entry')];
    links[Math.max(0, links.indexOf(document.activeElement as HTMLElement) + by)]?.focus();
  };
  useKeys({ '/': () => field.current?.focus(), j: () => step(1), k: () => step(-1) });
  const sites = user.sites.filter(({ roles }) => roles.includes('reader') || roles.includes('reviewer'));
  return (
    <main class="page">
      <div class="row spread">
        <h1>Inbox</h1>
        {sites.some(({ roles }) => roles.includes('reader')) && (
          <input
            ref={field}
            type="search"
            aria-label="Find a patient"
            placeholder="Find a patient  /"
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
        )}
      </div>
      {sites.length === 0 && (
        <p class="card">You have no role that shows reports or reviews. Ask SozMap's operator for one.</p>
      )}
      {sites.map(({ site, roles }) => (
        <section key={site} aria-label={`Site ${site}`}>
          {sites.length > 1 && <h2 class="site">Site {site}</h2>}
          {roles.includes('reviewer') && <Tasks site={site} alone={!roles.includes('reader')} />}
          {roles.includes('reader') && <Patients site={site} roles={roles} search={search} />}
        </section>
      ))}
    </main>
  );
}

function Tasks({ site, alone }: { site: string; alone: boolean }) {
  const { data, error } = useGet<Task[]>(`/api/sites/${site}/reviews`, () => 30_000);
  const tasks = data?.filter((task) => alone || !task.handed_in);
  if (!tasks) return alone ? <Waiting error={error} /> : null;
  if (tasks.length === 0) return alone ? <p class="card">No review is waiting for you.</p> : null;
  return (
    <div class="card">
      <h2>Blinded reviews</h2>
      {tasks.map((task) => (
        <a
          key={`${task.analysis}/${task.number}`}
          class="entry"
          href={`#/${site}/${task.analysis}/review/${task.number}`}
        >
          <span>
            <strong>
              Review {task.analysis.slice(-6)}/{task.number}
            </strong>
            <br />
            <span class="quiet">{moment(task.at)}</span>
          </span>
          <span>
            {whole(task.judged)} of {whole(task.events)} events judged
          </span>
          <span class={task.handed_in ? 'tag good' : 'tag info'}>
            {task.handed_in ? 'Handed in' : task.judged ? 'Continue' : 'Start'}
          </span>
        </a>
      ))}
    </div>
  );
}

function Patients({ site, roles, search }: { site: string; roles: Role[]; search: string }) {
  const { data, error } = useGet<Summary[]>(`/api/sites/${site}/analyses`, (all) =>
    all.some(isActive) ? 1500 : 10_000,
  );
  const uploaded = useGet<string[]>(`/api/sites/${site}/patients`).data ?? [];
  const [most, setMost] = useState(PATIENTS_AT_A_TIME);
  if (!data) return <Waiting error={error} />;
  const patients = [...new Set([...data.map((summary) => summary.patient), ...uploaded])].filter((patient) =>
    patient.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const canEdit = roles.includes('clinician');
  return (
    <>
      <Problem error={error} />
      {patients.length === 0 && (
        <div class="card empty">
          <p>{search ? 'No patient matches.' : 'There are no analyses yet.'}</p>
          {canEdit && !search && (
            <a class="button primary" href={`#/upload${query({ site })}`}>
              Upload a recording
            </a>
          )}
        </div>
      )}
      {patients.slice(0, most).map((patient) => (
        <div class="card" key={patient}>
          <div class="row spread">
            <h2>{patient}</h2>
            {canEdit && <a href={`#/upload${query({ site, patient })}`}>Add recordings or images</a>}
          </div>
          {!data.some((summary) => summary.patient === patient) && (
            <div class="row">
              <span class="quiet">No analysis yet.</span>
              {canEdit && <a href={`#/upload${query({ site, patient })}`}>Analyse what was uploaded</a>}
            </div>
          )}
          {data
            .filter((summary) => summary.patient === patient)
            .map((summary) => (
              <a key={summary.id} class="entry" href={`#/${site}/${summary.id}/report`}>
                <span>
                  <strong>{summary.subject}</strong>
                  <br />
                  <span class="quiet">
                    {summary.submitted_at ? moment(summary.submitted_at) : 'From the command line'}
                  </span>
                </span>
                {isActive(summary) && summary.kind !== 'localization' ? (
                  <Leaders url={analysisUrl(site, summary.id)} summary={summary} most={3} />
                ) : (
                  <span>{summary.finding ?? summary.failures[0]}</span>
                )}
                <Status summary={summary} />
              </a>
            ))}
        </div>
      ))}
      {patients.length > most && (
        <button type="button" onClick={() => setMost(most + PATIENTS_AT_A_TIME)}>
          Show more patients
        </button>
      )}
    </>
  );
}
