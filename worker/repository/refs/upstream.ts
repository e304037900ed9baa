import type { Repository } from '../repository.ts';
import { destinationOf, fetchRefspecs } from './refspec.ts';
import { existingRefs } from './short-names.ts';

export interface Upstream {
  /** `.` for a branch of this repository. */
  readonly remote: string;
  /** The ref's name on the remote. */
  readonly merge: string;
  /** The ref that stands for it here. Undefined if no refspec fetches it. */
  readonly ref: string | undefined;
}

export function upstreamOf(repo: Repository, branch: string): Upstream | undefined {
  const remote = repo.config.get(`branch.${branch}.remote`);
  const [merge] = repo.config.getAll(`branch.${branch}.merge`);
  if (remote === undefined || merge === undefined) return undefined;
  const fetched = destinationOf(fetchRefspecs(repo.config, remote), merge);
  if (fetched !== undefined || remote !== '.') return { remote, merge, ref: fetched };
  const [ref, ...others] = existingRefs(repo, merge);
  return { remote, merge, ref: ref !== undefined && others.length === 0 ? ref : merge };
}
