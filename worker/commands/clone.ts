import { parseAddress, sameOrigin } from '../remote/address.ts';
import type { HttpSettings, Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Repository } from '../repository/repository.ts';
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
  const { branch, oid: commit } = repo.refs.head();
  return { dir, branch, commit };
}

/** Credentials in the URL are not stored, so they are offered to the submodules on the same origin. */
async function cloneSubmodules(repo: Repository, options: CloneOptions, extras: CloneExtras): Promise<void> {
  const { updateSubmodules } = await import('./submodule/update.ts');
  const { http } = repo.invocation;
  const address = /^https?:/i.test(options.url) ? parseAddress(options.url) : undefined;
  const known = address?.kind === 'http' && address.credentials?.password ? address.credentials : undefined;
  const onAuth: HttpSettings['onAuth'] = (url, ...name) =>
    known && sameOrigin(url, options.url) ? known : http.onAuth?.(url, ...name);
  // The caller hears only of the credentials that its own `onAuth` gave.
  const onAuthResult: HttpSettings['onAuthResult'] = async (result) => {
    if (result.credentials !== known) await http.onAuthResult?.(result);
  };
  const lending = new Repository({ ...repo.invocation, http: { ...http, onAuth, onAuthResult } }, repo);
  const { singleBranch } = options;
  await updateSubmodules(
    lending,
    { ...extras.submodules, init: true, recursive: true, singleBranch },
    extras.observer,
  );
}
