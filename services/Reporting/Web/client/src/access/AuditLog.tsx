import { useState } from 'preact/hooks';
import { query, sitesWith, type User } from '../kit/api';
import { useGet, useTitle } from '../kit/hooks';
import { Choice, Table, Waiting } from '../kit/parts';

interface Entry {
  at: string;
  user: string;
  name: string;
  action: string;
  status: number;
  path: string;
  patient: string | null;
}

export function AuditLog({ user }: { user: User }) {
  useTitle('Audit log');
  const sites = sitesWith(user, 'auditor');
  const [site, setSite] = useState(sites[0] ?? user.sites[0]?.site);
  const [pages, setPages] = useState<string[]>([]);
  const { data, error } = useGet<{ entries: Entry[]; next: string | null }>(
    `/api/sites/${site}/audit${query({ after: pages.at(-1) })}`,
  );
  return (
    <main class="page">
      <div class="row spread">
        <h1>Audit log</h1>
        <div class="row">
          {sites.length > 1 && (
            <Choice
              label="Site"
              value={site}
              options={sites.map((name) => [name, name])}
              onChange={(name) => {
                setSite(name);
                setPages([]);
              }}
            />
          )}
          <button type="button" disabled={pages.length === 0} onClick={() => setPages(pages.slice(0, -1))}>
            Newer
          </button>
          <button type="button" disabled={!data?.next} onClick={() => setPages([...pages, data!.next!])}>
            Older
          </button>
        </div>
      </div>
      {!data || error ? (
        <Waiting error={error} />
      ) : (
        <section class="card">
          <Table label="Entries" head={['When', 'Who', 'What', 'Patient', 'Outcome']}>
            {data.entries.map((entry, index) => (
              <tr key={index}>
                <td class="nowrap">{new Date(entry.at).toLocaleString('en-GB')}</td>
                <td title={entry.user}>{entry.name}</td>
                <td title={entry.path}>{entry.action}</td>
                <td>{entry.patient ?? '–'}</td>
                <td>{entry.status < 400 ? 'Allowed' : <span class="tag bad">Refused ({entry.status})</span>}</td>
              </tr>
            ))}
          </Table>
        </section>
      )}
    </main>
  );
}
