import { withoutCredentials } from '../../remote/address.ts';
import { normalFilter, registerPromisor } from '../../remote/promised/filter.ts';
import type { Remote } from '../../remote/remote.ts';
import type { DownloadRequest } from '../../remote/transport.ts';
import { filterOf, promisorRemotes } from '../../repository/config/promisors.ts';
import type { Repository } from '../../repository/repository.ts';
import type { FetchOptions } from './options.ts';

/** What a fetch leaves out. With a filter of its own, it makes the repository a partial clone of that remote. */
export function partialFetch(
  repo: Repository,
  remote: Remote,
  options: FetchOptions,
): Pick<DownloadRequest, 'filter' | 'isPromisor'> {
  const name = withoutCredentials(remote.name);
  const spec = options.filter ?? filterOf(repo.config, name);
  const filter = spec === undefined ? undefined : normalFilter(spec);
  if (filter !== undefined) registerPromisor(repo, name, filter);
  return { filter, isPromisor: promisorRemotes(repo.config).includes(name) };
}
