import { Store } from './store';

export interface Route {
  parts: string[];
  params: URLSearchParams;
}

function read(): Route {
  const [path, search] = location.hash.slice(1).split(/\?(.*)/s);
  return { parts: path.split('/').filter(Boolean), params: new URLSearchParams(search) };
}

export const route = new Store(read());
addEventListener('hashchange', () => route.set(read()));

export function go(hash: string): void {
  location.hash = hash;
}

/** Changes the address without a step in the history. */
export function replace(hash: string): void {
  history.replaceState(null, '', hash);
  route.set(read());
}
