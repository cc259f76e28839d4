import { Store } from './store';

export type Role = 'reader' | 'reviewer' | 'clinician' | 'auditor';
export interface User {
  id: string;
  name: string;
  sites: { site: string; roles: Role[] }[];
  has_password: boolean;
}
export interface Session {
  user: User | null;
  csrf_token: string;
  laptop: boolean;
  oidc: boolean;
}

/** A refusal in the server's own words, or status 0 when SozMap could not be reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const UNREACHABLE = 'SozMap cannot be reached. Check the connection.';

export const session = new Store<Session | null>(null);

export const sitesWith = (user: User, role: Role) =>
  user.sites.filter((site) => site.roles.includes(role)).map((site) => site.site);

export const analysisUrl = (site: string, id: string) =>
  `/api/sites/${encodeURIComponent(site)}/analyses/${encodeURIComponent(id)}`;

export function query(values: Record<string, string | number | boolean | null | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export async function refreshSession(): Promise<void> {
  session.set(await get<Session>('/api/session', { poll: true }));
}

/** A poll is a request that the user did not ask for, and does not keep the session alive. */
export async function get<T>(url: string, options: { signal?: AbortSignal; poll?: boolean } = {}): Promise<T> {
  return JSON.parse(await text(url, { signal: options.signal, headers: options.poll ? { 'X-Poll': '1' } : {} }));
}

export async function text(url: string, init: RequestInit = {}): Promise<string> {
  let response: Response, body: string;
  try {
    response = await fetch(url, init);
    body = await response.text();
  } catch {
    throw new ApiError(0, UNREACHABLE);
  }
  if (!response.ok) throw await refusal(response.status, body);
  return body;
}

export async function send<T = void>(url: string, body?: unknown, method = 'POST'): Promise<T> {
  const attempt = () =>
    text(url, {
      method,
      headers: { 'Content-Type': 'application/json', 'X-CSRF-Token': session.value!.csrf_token },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(120_000),
    });
  const sender = session.value!.user?.id;
  const answer = await attempt().catch(async (error: ApiError) => {
    if (error.status !== 403) throw error;
    // The token is stale after a restart or a sign-in in another tab. Never send one user's change as another's.
    await refreshSession();
    if (session.value!.user?.id !== sender) throw error;
    return attempt();
  });
  return answer ? JSON.parse(answer) : (undefined as T);
}

/** Only XMLHttpRequest tells how far an upload has come. */
export function upload<T>(url: string, form: FormData, onProgress: (share: number) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', url);
    request.setRequestHeader('X-CSRF-Token', session.value!.csrf_token);
    request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onerror = () =>
      reject(new ApiError(0, 'The upload broke off. Check the connection, and send the files again.'));
    request.onload = async () =>
      request.status < 300
        ? resolve(JSON.parse(request.responseText || 'null'))
        : reject(await refusal(request.status, request.responseText));
    request.send(form);
  });
}

async function refusal(status: number, body: string): Promise<ApiError> {
  if (status === 401) await refreshSession().catch(() => undefined);
  try {
    const { detail } = JSON.parse(body);
    if (typeof detail === 'string') return new ApiError(status, detail);
  } catch {
    // Not SozMap's answer, but that of a proxy in front of it.
  }
  return new ApiError(
    0,
    status === 413 ? 'A proxy in front of SozMap refuses so large an upload. Tell its operator.' : UNREACHABLE,
  );
}
