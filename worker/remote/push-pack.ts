import { walkCommits } from '../history/plain-walk.ts';
import type { Libgit2 } from '../libgit2/libgit2.ts';
import { fatal } from '../primitives/errors.ts';
import { basename } from '../primitives/path.ts';
import { encodeDelta } from '../repository/objects/delta-writer.ts';
import type { Objects } from '../repository/objects/objects.ts';
import { OID_BYTES, type Oid } from '../repository/objects/oid.ts';
import { encodeEntry, packWith } from '../repository/objects/pack-writer.ts';
import { walkObjects, type Reached } from '../repository/objects/reachable.ts';
import { lookUpPath } from '../repository/objects/tree-walk.ts';
import type { Repository } from '../repository/repository.ts';
import { DROPPED_HINT } from '../storage/promised.ts';

/** Git's own default for the length of a chain of deltas. */
const LONGEST_CHAIN = 50;
/** How many of the remote's versions of a file are tried as its base. */
const MOST_BASES = 4;
/** A delta that is larger than this share of its object saves too little once both are compressed. */
const WORTHWHILE_SHARE = 0.75;

export interface PushContents {
  readonly tips: readonly Oid[];
  /** Objects that the remote has, with all that they lead to. Some may not be here. */
  readonly known: readonly Oid[];
  /** Those of them that the push replaces. After an amend, they are the closest to what is sent. */
  readonly replaced: readonly Oid[];
  /** Whether deltas may build on objects that only the remote's own copy holds. */
  readonly thin: boolean;
}

export interface PushPack {
  readonly pack: Uint8Array;
  /** The commits in it whose parents are not here. */
  readonly shallow: readonly Oid[];
}

/** Call it once all that the remotes have of the members has been downloaded. */
function checkNoneDropped(objects: Objects, members: readonly Reached[]): void {
  const dropped = members.filter(({ oid }) => !objects.has(oid));
  if (dropped.length === 0) return;
  const paths = [...new Set(dropped.map(({ oid, path }) => path || oid))];
  throw fatal(
    'missing-object',
    'cannot push files that were never downloaded, and that the remote does not have',
    {
      hint: DROPPED_HINT,
      paths,
    },
  );
}

/** A pack of the objects that the tips lead to, but for those that the remote is sure to have. */
export function buildPushPack(repo: Repository, libgit2: Libgit2, contents: PushContents): PushPack {
  const { objects } = repo;
  const { members, fresh, trees, theirs } = compareWithRemote(repo, contents);
  if (repo.isPartial) checkNoneDropped(objects, members);
  const deltas = contents.thin ? deltasOnTheirs(objects, members, trees, theirs) : new Map<Oid, Uint8Array>();
  const rest = libgit2.buildPack(
    objects,
    members.filter(({ oid }) => !deltas.has(oid)),
  );
  return {
    pack: deltas.size === 0 ? rest : packWith([...deltas.values()], rest),
    shallow: [...objects.shallow].filter((oid) => fresh.has(oid)),
  };
}

/** The objects to send, the commits among them, and the remote's nearest trees with all that they hold. */
export function compareWithRemote(
  repo: Repository,
  contents: Omit<PushContents, 'thin'>,
): { members: Reached[]; fresh: Set<Oid>; trees: Oid[]; theirs: Reached[] } {
  const { objects } = repo;
  const commitsOf = (oids: readonly Oid[]): Oid[] =>
    [...new Set(oids)].flatMap((oid) => objects.peel(oid, 'commit') ?? []);
  const commits = [
    ...walkCommits(repo, { include: commitsOf(contents.tips), exclude: commitsOf(contents.known) }),
  ];
  const fresh = new Set(commits.map(({ oid }) => oid));
  const parents = commits.flatMap((commit) => commit.parents.filter((parent) => !fresh.has(parent)));
  const edge = commits.length === 0 ? [] : [...commitsOf(contents.replaced), ...parents];
  const trees = [...new Set(edge.map((commit) => objects.treeOf(commit)))];

  const seen = new Set(contents.known);
  objects.promised.need(trees);
  const theirs = walkObjects(objects, trees, { seen });
  const accept = ({ oid, type }: Reached): boolean => type !== 'commit' || fresh.has(oid);
  const members = walkObjects(objects, contents.tips, { seen, accept });
  objects.promised.need(members.map(({ oid }) => oid));
  return { members, fresh, trees, theirs };
}

/** Pack entries for the files and directories of which the remote has a version: each a delta on the one before. */
function deltasOnTheirs(
  objects: Objects,
  members: readonly Reached[],
  trees: readonly Oid[],
  theirs: readonly Reached[],
): Map<Oid, Uint8Array> {
  const byName = new Map(theirs.map(({ oid, path }) => [basename(path), oid]));
  const entries = new Map<Oid, Uint8Array>();
  for (const versions of versionsByPath(members)) {
    const [{ path, type }] = versions;
    const atPath = trees.flatMap((tree) => lookUpPath(objects, tree, path)?.oid ?? []);
    // A file that is new at its path may have been moved there.
    const candidates = atPath.length > 0 ? atPath : [byName.get(basename(path)) ?? []].flat();
    const starts = [...new Set(candidates)]
      .filter((oid) => objects.typeOf(oid) === type)
      .slice(0, MOST_BASES);
    if (starts.length === 0) continue;
    for (const [at, { oid }] of versions.entries()) {
      const previous = at % LONGEST_CHAIN === 0 ? undefined : versions[at - 1];
      const entry = smallestDelta(objects, oid, previous ? [previous.oid] : starts);
      if (entry !== undefined) entries.set(oid, entry);
    }
  }
  return entries;
}

/** The trees, and apart from them the blobs, that were found at each path. The oldest comes first. */
function versionsByPath(members: readonly Reached[]): Iterable<[Reached, ...Reached[]]> {
  const groups = new Map<string, [Reached, ...Reached[]]>();
  for (const member of members.toReversed()) {
    if (member.type !== 'tree' && member.type !== 'blob') continue;
    const key = `${member.type} ${member.path}`;
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [member]);
    else group.push(member);
  }
  return groups.values();
}

function smallestDelta(objects: Objects, oid: Oid, bases: readonly Oid[]): Uint8Array | undefined {
  const { bytes } = objects.read(oid);
  const [best] = bases
    .map((base) => ({ base, delta: encodeDelta(objects.read(base).bytes, bytes) }))
    .sort((a, b) => a.delta.length - b.delta.length);
  if (best === undefined || best.delta.length + OID_BYTES > bytes.length * WORTHWHILE_SHARE) return undefined;
  return encodeEntry({ base: best.base }, best.delta);
}
