import { planSwitch } from '../../checkout/plan-switch.ts';
import { applyPlan } from '../../checkout/writer.ts';
import { preloadLibgit2 } from '../../libgit2/libgit2.ts';
import { fatal } from '../../primitives/errors.ts';
import { parseAddress, storableUrl, withoutCredentials } from '../../remote/address.ts';
import { deepeningFor } from '../../remote/deepening.ts';
import { prefixesFor, tagsToFollow } from '../../remote/ref-map.ts';
import { checkRemoteName, connect, findRemote } from '../../remote/remote.ts';
import { obtain } from '../../remote/store-download.ts';
import type { Deepening, Transport } from '../../remote/transport.ts';
import { repairCacheTree } from '../../repository/index/trees.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { EMPTY_TREE } from '../../repository/objects/oid.ts';
import { TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { withCredentialsOf } from './credentials.ts';
import { claimDestination } from './destination.ts';
import { borrowObjects, copyObjects, findSource, type Source } from './local.ts';
import { cloneFilter, configurePartial, planWithObjects } from './partial.ts';
import { cloneRefspecs, selectRefs, writeRefs } from './refs.ts';
import { createRepository } from '../init.ts';
import type { Observer } from '../submodule/scope.ts';
import { runPostCheckoutHook } from '../switch.ts';
import type { CloneOptions } from './options.ts';

/** What only the command line and submodules ask for. */
export interface RepositoryExtras {
  readonly template?: string | undefined;
  readonly separateGitDir?: string | undefined;
  /** What becomes of the objects of a repository that is given by its path. They are copied by default. */
  readonly localObjects?: 'copy' | 'borrow' | 'transfer' | undefined;
  /** Repositories to borrow objects from. */
  readonly lenders?: readonly Repository[];
  readonly rejectShallow?: boolean | undefined;
  readonly observer?: Observer;
}

/** Clones one repository, and leaves its submodules for later. */
export async function cloneRepository(
  invocation: Invocation,
  options: CloneOptions,
  extras: RepositoryExtras,
): Promise<{ repo: Repository; dir: string }> {
  const bare = (options.layout ?? 'work-tree') !== 'work-tree';
  const source = findSource(invocation, options.url);
  const deepening = deepeningFor(invocation, options);
  const filter = cloneFilter(options);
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
    const transport = await fill(repo, source, deepening, { ...options, filter }, extras);
    repo = withCredentialsOf(options.url, repo);
    if (checksOut(options)) await checkOut(repo, transport, options);
  } catch (error) {
    destination.clear();
    throw error;
  }
  return { repo, dir: destination.path };
}

export function checksOut({ layout = 'work-tree', checkout }: CloneOptions): boolean {
  return layout === 'work-tree' && checkout !== 'none';
}

export function submodulePathspecs({ recurseSubmodules }: CloneOptions): readonly string[] {
  return recurseSubmodules === true ? ['.'] : recurseSubmodules || [];
}

/** Gives a new repository its config, objects and refs. Returns the way to its remote. */
async function fill(
  repo: Repository,
  source: Source,
  requested: Deepening | undefined,
  options: CloneOptions,
  extras: RepositoryExtras,
): Promise<Transport> {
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
    filter: options.filter,
    isPromisor: options.filter !== undefined,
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
  configurePartial(repo, remoteName, options);
  if (isCopied) extras.observer?.announce?.('done.');
  if (selection.head.oid === undefined && advertisement.refs.length > 0 && checksOut(options)) {
    invocation.warn('remote HEAD refers to nonexistent ref, unable to checkout');
  }
  return transport;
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

async function checkOut(repo: Repository, transport: Transport, { checkout }: CloneOptions): Promise<void> {
  if (checkout === 'top') {
    const { setSparse } = await import('../sparse-checkout.ts');
    setSparse(repo, { paths: [] });
  }
  const commit = repo.refs.head().oid;
  if (commit === undefined) return;
  const index = repo.readIndex();
  const tree = repo.objects.treeOf(commit);
  const plan = await planWithObjects(repo, transport, tree, () => planSwitch(repo, index, EMPTY_TREE, tree));
  applyPlan(repo, index, plan);
  repairCacheTree(repo.objects, index, tree);
  repo.writeIndex(index);
  await runPostCheckoutHook(repo, undefined, commit, true);
}
