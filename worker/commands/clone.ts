import { refreshCommitGraph } from '../history/commit-graph/upkeep.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import type { UpdateSubmodulesOptions } from './submodule/update.ts';
import type { CloneOptions } from './clone/options.ts';
import { type RepositoryExtras, cloneRepository, checksOut, submodulePathspecs } from './clone/repository.ts';

export interface CloneExtras extends RepositoryExtras {
  readonly submodules?: Pick<UpdateSubmodulesOptions, 'depth' | 'remote'>;
}

export interface CloneOutcome {
  /** The absolute path of the new work tree, or of the bare repository. */
  readonly dir: string;
  /** The branch that HEAD is on. Undefined if it is detached. */
  readonly branch: string | undefined;
  /** HEAD's commit. Undefined if there was none to be had. */
  readonly commit: Oid | undefined;
}

/** Makes a new repository from a remote one. If that fails, nothing is left behind. */
export async function clone(
  invocation: Invocation,
  options: CloneOptions,
  extras: CloneExtras = {},
): Promise<CloneOutcome> {
  const { repo, dir } = await cloneRepository(invocation, options, extras);
  if (checksOut(options) && submodulePathspecs(options).length > 0) {
    await cloneSubmodules(repo, options, extras);
  }
  refreshCommitGraph(repo, 'fetch');
  const { branch, oid: commit } = repo.refs.head();
  return { dir, branch, commit };
}

async function cloneSubmodules(repo: Repository, options: CloneOptions, extras: CloneExtras): Promise<void> {
  const { updateSubmodules } = await import('./submodule/update.ts');
  const { singleBranch } = options;
  await updateSubmodules(
    repo,
    { ...extras.submodules, init: true, recursive: true, singleBranch },
    extras.observer,
  );
}
