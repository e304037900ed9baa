import { fatal } from '../../primitives/errors.ts';
import { findRemote } from '../../remote/remote.ts';
import type { IndexEntry } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { REMOTES } from '../../repository/refs/names.ts';
import { Repository } from '../../repository/repository.ts';
import { isActive, type Submodule } from '../../repository/submodules/submodules.ts';
import { checkout } from '../checkout.ts';
import { fetch } from '../fetch.ts';
import { concluded, populate } from './populate.ts';
import { register, suggestedMode, suggestedUrl, UPDATE_MODES } from './register.ts';
import { Scope, type NestedSubmoduleOptions, type Observer, type SubmoduleOutcome } from './scope.ts';
import { distrusting, homeRemote } from './urls.ts';

export interface UpdateSubmodulesOptions extends NestedSubmoduleOptions {
  /** Whether submodules that are not active yet are made so first. */
  readonly init?: boolean;
  /** Whether each goes to the tip of its remote's branch, and not to the commit that the index records. */
  readonly remote?: boolean;
  /** How each gets there. By default `submodule.<name>.update`, or `checkout`, which detaches its HEAD. */
  readonly mode?: 'checkout' | 'merge' | 'rebase';
  /** Whether changes to the files in a submodule are thrown away. */
  readonly force?: boolean;
  /** Whether a commit that is missing is fetched. True by default. */
  readonly fetch?: boolean;
  /** How many commits of history a new clone gets. By default all, or one if `.gitmodules` says `shallow`. */
  readonly depth?: number | 'all';
  /** Whether a new clone gets only one branch. By default, only if it is shallow. */
  readonly singleBranch?: boolean;
}

/** A submodule that is to be updated. */
interface Job {
  readonly submodule: Submodule;
  readonly recorded: Oid;
  readonly inner: Repository;
  /** Whether none of its files is there yet. */
  readonly isNew: boolean;
}

/** Clones the active submodules that are missing, and brings each to the commit that is recorded for it. */
export async function updateSubmodules(
  repo: Repository,
  options: UpdateSubmodulesOptions = {},
  observer?: Observer,
): Promise<SubmoduleOutcome> {
  const scope = new Scope(repo, observer);
  await update(scope, options);
  return { events: scope.events };
}

async function update(scope: Scope, options: UpdateSubmodulesOptions): Promise<void> {
  if (options.init) register(scope, options.paths);
  const jobs: Job[] = [];
  for (const entry of scope.select(options.paths)) {
    const submodule = choose(scope, entry, options);
    if (submodule === undefined) continue;
    const inner = scope.open(entry.path) ?? (await cloneMissing(scope, submodule, options));
    // An earlier update may have been cut off between its clone and its checkout.
    jobs.push({ submodule, recorded: entry.oid, inner, isNew: !inner.readIndex().existed });
  }
  for (const job of jobs) {
    if ((await move(scope, job, options)) && options.recursive)
      await update(scope.inside(job.submodule.path, job.inner), { ...options, paths: [] });
  }
}

/** An entry's submodule, unless it is to be passed over. */
function choose(
  scope: Scope,
  { path, stage }: IndexEntry,
  options: UpdateSubmodulesOptions,
): Submodule | undefined {
  const submodule = scope.gitmodules.at(path);
  if (stage !== 0) scope.report({ kind: 'skipped', path, reason: 'unmerged' });
  else if (submodule && modeOf(scope, submodule, options) === 'none')
    scope.report({ kind: 'skipped', path, reason: 'configured' });
  else if (submodule && isActive(scope.repo, submodule)) return submodule;
  else if (options.paths?.length) scope.report({ kind: 'skipped', path, reason: 'not-initialized' });
  return undefined;
}

function modeOf(
  scope: Scope,
  submodule: Submodule,
  options: UpdateSubmodulesOptions,
): (typeof UPDATE_MODES)[number] {
  const setting =
    options.mode ??
    scope.repo.config.get(`submodule.${submodule.name}.update`) ??
    suggestedMode(scope, submodule) ??
    'checkout';
  const mode = UPDATE_MODES.find((known) => known === setting);
  if (mode !== undefined) return mode;
  throw fatal(
    'unsupported',
    `the update mode '${setting}' of submodule path '${scope.prefix}${submodule.path}' is not supported`,
  );
}

function cloneMissing(
  scope: Scope,
  submodule: Submodule,
  { depth, singleBranch }: UpdateSubmodulesOptions,
): Promise<Repository> {
  const url = scope.repo.config.get(`submodule.${submodule.name}.url`) ?? suggestedUrl(scope, submodule);
  const suggested = scope.gitmodules.config.bool(`submodule.${submodule.name}.shallow`) ? 1 : undefined;
  return populate(scope, submodule, {
    url,
    singleBranch,
    depth: depth === 'all' ? undefined : (depth ?? suggested),
  });
}

/** Brings one submodule to its commit, fetching if need be. False if it has stopped at a conflict. */
async function move(scope: Scope, job: Job, options: UpdateSubmodulesOptions): Promise<boolean> {
  const { inner, submodule, isNew } = job;
  const { path } = submodule;
  const commit = options.remote ? await remoteTip(scope, job, options) : job.recorded;
  if (!isNew && !options.force && inner.refs.head().oid === commit) return true;
  if (options.fetch !== false && !inner.objects.has(commit)) await fetchInto(scope, job, options);
  // A commit that no branch leads to may still be had by its id.
  if (options.fetch !== false && !inner.objects.has(commit)) await fetchInto(scope, job, options, commit);
  const mode = isNew ? 'checkout' : modeOf(scope, submodule, options);
  try {
    const kind = await bringTo(inner, commit, mode, isNew || options.force);
    scope.report({ kind, path, commit });
    return kind !== 'conflicted';
  } catch (error) {
    throw concluded(
      error,
      `Unable to ${mode} '${commit}' in submodule path '${scope.prefix}${path}'`,
      scope.prefix + path,
    );
  }
}

async function bringTo(
  inner: Repository,
  commit: Oid,
  mode: (typeof UPDATE_MODES)[number],
  force: boolean | undefined,
): Promise<'checked-out' | 'merged' | 'rebased' | 'conflicted'> {
  if (mode === 'merge') {
    const { merge } = await import('../merge.ts');
    return (await merge(inner, { commits: [commit] })).status === 'conflicted' ? 'conflicted' : 'merged';
  }
  if (mode === 'rebase') {
    const { rebase } = await import('../rebase.ts');
    return (await rebase(inner, { upstream: commit })).status === 'stopped' ? 'conflicted' : 'rebased';
  }
  const localChanges = force ? 'discard' : 'keep';
  await checkout(inner, {
    detach: commit,
    localChanges,
    overwriteUntracked: force,
    recurseSubmodules: false,
  });
  return 'checked-out';
}

async function remoteTip(scope: Scope, job: Job, options: UpdateSubmodulesOptions): Promise<Oid> {
  const { inner, submodule } = job;
  const setting = scope.setting(submodule, 'branch') ?? 'HEAD';
  const branch = setting === '.' ? scope.repo.refs.head().branch : setting;
  if (branch === undefined) {
    throw fatal(
      'detached-head',
      `Submodule (${submodule.name}) branch configured to inherit branch from superproject, but the superproject is not on any branch`,
    );
  }
  if (options.fetch !== false) await fetchInto(scope, job, options);
  const ref = `${REMOTES}${homeRemote(inner)}/${branch}`;
  const tip = inner.refs.resolve(ref);
  if (tip !== undefined) return tip;
  throw fatal(
    'not-found',
    `Unable to find ${ref} revision in submodule path '${scope.prefix}${submodule.path}'`,
  );
}

async function fetchInto(
  scope: Scope,
  { inner, submodule }: Job,
  { depth }: UpdateSubmodulesOptions,
  commit?: Oid,
): Promise<void> {
  const remote = homeRemote(inner);
  const path = scope.prefix + submodule.path;
  const guarded = new Repository(
    distrusting(scope.repo, inner.invocation, findRemote(inner.config, remote).urls[0]),
    inner,
  );
  try {
    const options = { remote, refspecs: commit ? [commit] : [], depth: depth === 'all' ? undefined : depth };
    const outcome = await fetch(guarded, options, { action: commit ? `fetch ${remote} ${commit}` : 'fetch' });
    scope.observer.fetched?.(guarded, outcome);
  } catch (error) {
    const conclusion = commit
      ? `Fetched in submodule path '${path}', but it did not contain ${commit}. Direct fetching of that commit failed.`
      : `Unable to fetch in submodule path '${path}'`;
    throw concluded(error, conclusion, path);
  }
  inner.objects.reload();
}
