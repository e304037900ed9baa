import { refreshCommitGraph, removeCommitGraph } from '../history/commit-graph/upkeep.ts';
import { fatal } from '../primitives/errors.ts';
import { writeShallow } from '../remote/store-download.ts';
import { expiryDate } from '../primitives/dates/dates.ts';
import { encodeLoose } from '../repository/objects/write.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { promiseTest } from '../repository/objects/promisor-packs.ts';
import { walkObjects, type Reached } from '../repository/objects/reachable.ts';
import type { Repository } from '../repository/repository.ts';
import { indexRoots, reflogRoots, refRoots, stateRoots, worktreeViews } from '../repository/refs/roots.ts';
import { joinPromisorPacks, ownDirectory, repack, replaceablePacks, type Packs } from './gc/repack.ts';
import { packRefs } from './pack-refs.ts';
import { allReflogs, expireReflog } from './reflog.ts';
import { pruneWorktrees } from './worktree/prune.ts';

export interface GcOptions {
  /**
   * Objects that nothing leads to are removed if they were stored before this date, such as `now`, `3 days ago` or
   * `never`. By default `gc.pruneExpire`, or two weeks ago.
   */
  readonly prune?: string;
}

export interface GcOutcome {
  /** How many objects the new pack holds. */
  readonly packed: number;
  /** How many objects were removed. */
  readonly pruned: number;
}

/** Packs objects and refs, and removes old reflog entries and the old objects that nothing leads to. */
export async function gc(repo: Repository, options: GcOptions = {}): Promise<GcOutcome> {
  const { config, objects } = repo;
  const limit = pruningLimit(repo, options);
  const packsRefs = config.get('gc.packRefs') === 'notbare' ? !repo.isBare : config.bool('gc.packRefs');
  if (packsRefs ?? true) packRefs(repo, { all: true });
  pruneWorktrees(repo, { expire: config.get('gc.worktreePruneExpire') ?? '3.months.ago' });
  for (const ref of allReflogs(repo)) expireReflog(repo, { ref });

  await joinPromisorPacks(repo, replaceablePacks(repo, 'promisor'));
  const directory = ownDirectory(repo);
  const packs = replaceablePacks(repo);
  const loose = new Set(directory.loose());
  const stored = new Set([...loose, ...packs.flatMap(([, pack]) => pack.index.withPrefix(''))]);
  const seen = new Set<Oid>();
  const members = findReachable(repo, seen).filter(({ oid }) => stored.has(oid));
  // What is too young to go keeps all that it leads to. It stays loose, so that it goes on ageing.
  const accept = ({ oid }: Reached): boolean => objects.has(oid);
  const spared = new Set(
    walkObjects(objects, storedAfter(repo, limit, packs), { seen, accept }).map(({ oid }) => oid),
  );
  for (const oid of spared) {
    if (loose.has(oid) || !stored.has(oid)) continue;
    const { type, bytes } = objects.read(oid);
    directory.writeLoose(oid, encodeLoose(type, bytes));
  }

  await repack(
    repo,
    members,
    packs,
    [...loose].filter((oid) => !spared.has(oid)),
  );
  const pruned = [...stored].filter((oid) => !seen.has(oid)).length;
  if (pruned > 0) {
    writeShallow(
      repo,
      [...objects.shallow].filter((oid) => objects.has(oid)),
    );
    // The commit graph must name no commit that is gone.
    removeCommitGraph(repo);
  }
  refreshCommitGraph(repo, 'gc');
  return { packed: members.length, pruned };
}

function pruningLimit({ config, invocation }: Repository, { prune }: GcOptions): number {
  const text = prune ?? config.get('gc.pruneExpire') ?? '2.weeks.ago';
  const limit = expiryDate(invocation, text);
  if (limit === undefined) throw fatal('invalid-argument', `failed to parse prune expiry value ${text}`);
  return config.bool('extensions.preciousObjects') ? 0 : limit;
}

/**
 * Every object that is still needed. It fails on a broken ref or a missing object, since then nobody can tell
 * what is garbage.
 */
function findReachable(repo: Repository, seen: Set<Oid>): Reached[] {
  const { objects } = repo;
  const damage = (code: 'corrupt-ref' | 'missing-object', message: string): Error =>
    fatal(code, message, { hint: 'No object was removed. `git fsck` lists all damage.' });
  const tips = worktreeViews(repo).flatMap((view) => {
    const broken = ['HEAD', ...view.refs.names()].find((name) => view.refs.read(name)?.kind === 'broken');
    if (broken !== undefined) throw damage('corrupt-ref', `bad ref for ${broken}`);
    const incidental = [...reflogRoots(view), ...stateRoots(view), ...indexRoots(view)];
    return [...refRoots(view), ...incidental.filter(({ oid }) => objects.has(oid))].map(({ oid }) => oid);
  });
  const isPromised = promiseTest(objects);
  const accept = ({ oid }: Reached): boolean => {
    if (objects.has(oid)) return true;
    if (isPromised(oid)) return false;
    throw damage('missing-object', `unable to read ${oid}`);
  };
  return walkObjects(objects, tips, { seen, accept });
}

function storedAfter(repo: Repository, time: number, packs: Packs): Oid[] {
  const directory = ownDirectory(repo);
  const isYoung = (path: string): boolean => (repo.volume.stat(path)?.stamp.mtime ?? 0) > time;
  const lasting = [...directory.packs].filter(
    ([stem]) => isYoung(`${stem}.pack`) || packs.every(([other]) => other !== stem),
  );
  return [
    ...directory.loose().filter((oid) => isYoung(directory.loosePath(oid))),
    ...lasting.flatMap(([, pack]) => pack.index.withPrefix('')),
  ];
}
