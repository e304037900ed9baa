import { planSwitch } from '../checkout/plan-switch.ts';
import { applyPlan } from '../checkout/writer.ts';
import { preloadLibgit2 } from '../libgit2/libgit2.ts';
import { fatal } from '../primitives/errors.ts';
import { parseAddress, sameOrigin, storableUrl, withoutCredentials } from '../remote/address.ts';
import { deepeningFor, type ShallowOptions } from '../remote/deepening.ts';
import { prefixesFor, tagsToFollow } from '../remote/ref-map.ts';
import { checkRemoteName, connect, findRemote } from '../remote/remote.ts';
import { obtain } from '../remote/store-download.ts';
import type { Deepening } from '../remote/transport.ts';
import { repairCacheTree } from '../repository/index/trees.ts';
import type { HttpSettings, Invocation } from '../repository/invocation.ts';
import { EMPTY_TREE, type Oid } from '../repository/objects/oid.ts';
import { TAGS } from '../repository/refs/names.ts';
import { Repository } from '../repository/repository.ts';
import { claimDestination } from './clone/destination.ts';
import { borrowObjects, copyObjects, findSource, type Source } from './clone/local.ts';
import { cloneRefspecs, selectRefs, writeRefs } from './clone/refs.ts';
import { createRepository } from './init.ts';
import type { Observer } from './submodule/scope.ts';
import type { UpdateSubmodulesOptions } from './submodule/update.ts';
import { runPostCheckoutHook } from './switch.ts';

export interface CloneOptions extends ShallowOptions {
  /** An HTTP or HTTPS address, or the path of a repository in the same store. */
  readonly url: string;
  /** It must be missing or empty. By default, the last part of the URL. */
  readonly dir?: string;
  /** The branch to start on, or a tag to detach HEAD at. By default, the branch that the remote is on. */
  readonly branch?: string;
  /** Whether to get only that one branch, now and in later fetches. By default, only if the clone is shallow. */
  readonly singleBranch?: boolean;
  /** Whether to get tags, now and in later fetches. True by default. */
  readonly tags?: boolean;
  /** What to call the remote. By default `clone.defaultRemoteName`, or `origin`. */
  readonly remote?: string;
  /** `bare` has no work tree and takes the remote's branches as its own. `mirror` does that with every ref. */
  readonly layout?: 'work-tree' | 'bare' | 'mirror';
  /** Which files to check out: `all` by default, `none`, or as a sparse checkout, those at the `top`. */
  readonly checkout?: 'all' | 'top' | 'none';
  /** Whether to clone the submodules too, and those inside them: all, or those that pathspecs match. */
  readonly recurseSubmodules?: boolean | readonly string[];
  /** Settings for the new repository's config file. They apply to the clone itself too. */
  readonly config?: Readonly<Record<string, string | readonly string[]>>;
}

/** What only the command line and submodules ask for. */
export interface CloneExtras {
  readonly template?: string | undefined;
  readonly separateGitDir?: string | undefined;
  /** What becomes of the objects of a repository that is given by its path. They are copied by default. */
  readonly localObjects?: 'copy' | 'borrow' | 'transfer' | undefined;
  /** Repositories to borrow objects from. */
  readonly lenders?: readonly Repository[];
  readonly rejectShallow?: boolean | undefined;
  readonly submodules?: Pick<UpdateSubmodulesOptions, 'depth' | 'remote'>;
  readonly observer?: Observer;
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
  const bare = (options.layout ?? 'work-tree') !== 'work-tree';
  const source = findSource(invocation, options.url);
  const deepening = deepeningFor(invocation, options);
  const destination = claimDestination(invocation, {
    ...options,
    bare,
    separateGitDir: extras.separateGitDir,
  });
  extras.observer?.announce?.(`Cloning into ${bare ? 'bare repository ' : ''}'${destination.name}'...`);
  let repo: Repository;
  try {
    const { template, separateGitDir } = extras;
    repo = createRepository(invocation, { dir: destination.path, bare, template, separateGitDir });
    await fill(repo, source, deepening, options, extras);
    if (checksOut(options)) await checkOut(repo, options);
  } catch (error) {
    destination.clear();
    throw error;
  }
  if (checksOut(options) && submodulePathspecs(options).length > 0)
    await cloneSubmodules(repo, options, extras);
  const { branch, oid: commit } = repo.refs.head();
  return { dir: destination.path, branch, commit };
}

function checksOut({ layout = 'work-tree', checkout }: CloneOptions): boolean {
  return layout === 'work-tree' && checkout !== 'none';
}

function submodulePathspecs({ recurseSubmodules }: CloneOptions): readonly string[] {
  return recurseSubmodules === true ? ['.'] : recurseSubmodules || [];
}

/** Gives a new repository its config, objects and refs. */
async function fill(
  repo: Repository,
  source: Source,
  requested: Deepening | undefined,
  options: CloneOptions,
  extras: CloneExtras,
): Promise<void> {
  const { invocation } = repo;
  const remoteName = configure(repo, source, options);
  const remote = findRemote(repo.config, remoteName, source.url);
  const transport = connect(repo, remote.urls[0]);
  // libgit2 downloads and compiles while the server is asked for its refs.
  if (parseAddress(remote.urls[0]).kind === 'http') preloadLibgit2().catch(() => undefined);

  const refspecs = [...remote.fetch, ...cloneRefspecs(remoteName, options)];
  const advertisement = await transport.list(['HEAD', TAGS, ...prefixesFor(refspecs)]);
  const single = options.singleBranch ?? requested !== undefined;
  const selection = selectRefs(repo, advertisement, remote, { ...options, singleBranch: single });

  if (advertisement.refs.length === 0) invocation.warn('You appear to have cloned an empty repository.');

  borrowObjects(repo, extras.lenders ?? []);
  const isCopied = copyObjects(repo, source, options, extras.localObjects);
  const wants = [
    ...selection.mappings.map(({ remote }) => remote.oid),
    ...(selection.head.oid ? [selection.head.oid] : []),
  ];
  const followsTags = single && options.tags !== false;
  await obtain(transport, {
    into: repo,
    wants,
    deepening: isCopied ? undefined : requested,
    includeTags: followsTags,
  });
  if (
    requested === undefined &&
    repo.objects.shallow.size > 0 &&
    (extras.rejectShallow ?? repo.config.bool('clone.rejectShallow'))
  ) {
    throw fatal('unsupported-repository', 'source repository is shallow, reject to clone.');
  }
  const followed = followsTags ? tagsToFollow(repo, advertisement.refs, selection.mappings) : [];
  const tags = followed.filter(({ remote }) => repo.objects.has(remote.oid));
  writeRefs(
    repo,
    { ...selection, mappings: [...selection.mappings, ...tags] },
    `clone: from ${withoutCredentials(source.url)}`,
  );
  if (isCopied) extras.observer?.announce?.('done.');
  if (selection.head.oid === undefined && advertisement.refs.length > 0 && checksOut(options)) {
    invocation.warn('remote HEAD refers to nonexistent ref, unable to checkout');
  }
}

/** Writes the settings that do not depend on what the remote has, and gives the remote's name. */
function configure(repo: Repository, source: Source, options: CloneOptions): string {
  repo.editConfig((file) => {
    for (const pathspec of submodulePathspecs(options)) file.add('submodule.active', pathspec);
    for (const [key, values] of Object.entries(options.config ?? {})) {
      for (const value of [values].flat()) file.add(key, value);
    }
  });
  const name = options.remote ?? repo.config.get('clone.defaultRemoteName') ?? 'origin';
  checkRemoteName(name);
  repo.editConfig((file) => {
    file.set(`remote.${name}.url`, storableUrl(repo.invocation, source.url));
    if (options.tags === false) file.set(`remote.${name}.tagOpt`, '--no-tags');
  });
  return name;
}

async function checkOut(repo: Repository, { checkout }: CloneOptions): Promise<void> {
  if (checkout === 'top') (await import('./sparse-checkout.ts')).setSparse(repo, { paths: [] });
  const commit = repo.refs.head().oid;
  if (commit === undefined) return;
  const index = repo.readIndex();
  const tree = repo.objects.treeOf(commit);
  applyPlan(repo, index, planSwitch(repo, index, EMPTY_TREE, tree));
  repairCacheTree(repo.objects, index, tree);
  repo.writeIndex(index);
  runPostCheckoutHook(repo, undefined, commit, true);
}

/** Credentials in the URL are not stored, so they are offered to the submodules on the same origin. */
async function cloneSubmodules(repo: Repository, options: CloneOptions, extras: CloneExtras): Promise<void> {
  const { updateSubmodules } = await import('./submodule/update.ts');
  const { http } = repo.invocation;
  const address = /^https?:/i.test(options.url) ? parseAddress(options.url) : undefined;
  const known = address?.kind === 'http' && address.credentials?.password ? address.credentials : undefined;
  const onAuth: HttpSettings['onAuth'] = (url) =>
    known && sameOrigin(url, options.url) ? known : http.onAuth?.(url);
  const lending = new Repository({ ...repo.invocation, http: { ...http, onAuth } }, repo);
  const { singleBranch } = options;
  await updateSubmodules(
    lending,
    { ...extras.submodules, init: true, recursive: true, singleBranch },
    extras.observer,
  );
}
