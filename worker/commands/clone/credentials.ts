import { parseAddress, sameOrigin } from '../../remote/address.ts';
import type { HttpSettings } from '../../repository/invocation.ts';
import { Repository } from '../../repository/repository.ts';

/** Credentials in a clone's URL are not stored. So the rest of the clone offers them to whatever is on the same origin. */
export function withCredentialsOf(cloneUrl: string, repo: Repository): Repository {
  const { http } = repo.invocation;
  const address = /^https?:/i.test(cloneUrl) ? parseAddress(cloneUrl) : undefined;
  const known = address?.kind === 'http' && address.credentials?.password ? address.credentials : undefined;
  if (known === undefined) return repo;
  const onAuth: HttpSettings['onAuth'] = (url, ...name) =>
    sameOrigin(url, cloneUrl) ? known : http.onAuth?.(url, ...name);
  // The caller hears only of the credentials that its own `onAuth` gave.
  const onAuthResult: HttpSettings['onAuthResult'] = async (result) => {
    if (result.credentials !== known) await http.onAuthResult?.(result);
  };
  return new Repository({ ...repo.invocation, http: { ...http, onAuth, onAuthResult } }, repo);
}
