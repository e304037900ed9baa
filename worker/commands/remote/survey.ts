import { refusal } from '../../primitives/errors.ts';
import { remoteHeadCandidates, staleRefs } from '../../remote/ref-map.ts';
import { connect, findRemote, type Remote } from '../../remote/remote.ts';
import type { RemoteRef } from '../../remote/transport.ts';
import { plainRefName, REMOTES } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';

/** How a remote's refs stand to those that are kept of it here. */
export interface Survey {
  readonly remote: Remote;
  readonly refs: readonly RemoteRef[];
  /** The branches that its HEAD may be on. */
  readonly heads: readonly string[];
  /** The refs here whose sources are gone. */
  readonly stale: readonly string[];
}

export async function surveyRemote(repo: Repository, name: string): Promise<Survey> {
  const remote = findRemote(repo.config, name);
  const { refs } = await connect(repo, remote.urls[0]).list();
  return {
    remote,
    refs,
    heads: remoteHeadCandidates(refs).map(plainRefName),
    stale: staleRefs(repo, refs, remote.fetch),
  };
}

/** The branch that a remote's HEAD is on. */
export async function askRemoteHead(repo: Repository, name: string): Promise<string> {
  const { heads } = await surveyRemote(repo, name);
  if (heads[0] === undefined) throw refusal('not-found', 'Cannot determine remote HEAD');
  if (heads.length === 1) return heads[0];
  throw refusal('ambiguous', 'Multiple remote HEAD branches. Please choose one explicitly with:', {
    hint: heads.map((branch) => `  git remote set-head ${name} ${branch}`).join('\n'),
  });
}

/** Says which branch a remote's bare name stands for, or with none, that it stands for no branch. */
export function setRemoteHead({ refs }: Repository, name: string, branch: string | undefined): void {
  const head = `${REMOTES}${name}/HEAD`;
  const target = `${REMOTES}${name}/${branch}`;
  if (branch === undefined) return refs.delete(head);
  if (!refs.exists(target)) throw refusal('not-found', `Not a valid ref: ${target}`);
  refs.setSymbolic(head, target, 'remote set-head');
}

/** The same for a new remote, whose branch need not have been fetched yet. */
export function presetRemoteHead({ refs }: Repository, name: string, branch: string): void {
  refs.setSymbolic(`${REMOTES}${name}/HEAD`, `${REMOTES}${name}/${branch}`, 'remote add');
}
