import { isAncestor } from '../history/ancestry.ts';
import type { RangeEnd } from '../history/range.ts';
import { expandRef } from '../history/revisions/revisions.ts';
import { headTips, tipsOf } from '../history/revisions/tips.ts';
import { Walk } from '../history/walk.ts';
import { loadLibgit2 } from '../libgit2/libgit2.ts';
import { fatal } from '../primitives/errors.ts';
import { encodeBundle, parseBundle, type BundleHeader, type BundleRef } from '../remote/bundle-format.ts';
import { readBundlePack } from '../remote/bundle-transport.ts';
import { buildPushPack } from '../remote/push-pack.ts';
import { storeDownload } from '../remote/store-download.ts';
import type { Invocation } from '../repository/invocation.ts';
import { subjectOf } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { HEADS, REMOTES, TAGS } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';

export interface CreateBundleOptions {
  /** Refs to put in, and history to leave out: `main`, `v1..main`, `^origin/main`. */
  readonly revisions?: readonly string[] | undefined;
  /** Whole groups of refs to put in. `all` is every ref, and HEAD. */
  readonly include?: readonly ('all' | 'branches' | 'tags' | 'remotes')[] | undefined;
  /** At most this many commits, from the newest back. */
  readonly maxCount?: number | undefined;
  /** Leaves out the commits and tags that are older, in seconds since 1970. */
  readonly since?: number | undefined;
}

export interface CreateBundleOutcome extends BundleHeader {
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface ReadBundleOptions {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** What errors call it. */
  readonly name?: string | undefined;
}

interface NamedRef extends BundleRef {
  /** How the caller has spelled it. */
  readonly given: string;
}

const PREFIXES = { all: 'refs/', branches: HEADS, tags: TAGS, remotes: REMOTES };

/** Makes a bundle of some refs, with all of their history that is not excluded. */
export async function createBundle(
  repo: Repository,
  options: CreateBundleOptions,
): Promise<CreateBundleOutcome> {
  const { objects } = repo;
  const ends = endsOf(repo, options);
  const commitsOf = (list: readonly { oid: Oid }[]): Oid[] =>
    list.flatMap(({ oid }) => objects.peel(oid, 'commit') ?? []);
  const exclude = commitsOf(ends.filter(({ excluded }) => excluded));
  const { maxCount, since } = options;
  const named = refsAmong(repo, ends).filter(({ oid }) => !isOlderTag(repo, oid, since));
  const tips = [
    ...exclude.map((oid) => ({ oid, name: undefined, excluded: true })),
    ...named.map(({ oid, name }) => ({ oid, name, excluded: false })),
  ];
  const commits = Array.from(new Walk(repo, { tips, maxCount, since }), ({ node }) => node.commit);
  const inside = new Set(commits.map(({ oid }) => oid));
  const isLimited = maxCount !== undefined || since !== undefined;
  const parents = commits.flatMap((commit) => commit.parents);
  const refs: BundleRef[] = [];
  for (const { name, oid, given } of named) {
    if (inside.has(oid) || objects.typeOf(oid) !== 'commit') refs.push({ name, oid });
    else if (isLimited && !parents.includes(oid) && !exclude.some((other) => isAncestor(repo, oid, other)))
      repo.invocation.warn(`ref '${given}' is excluded by the rev-list options`);
  }
  if (refs.length === 0) {
    throw fatal('invalid-argument', 'Refusing to create empty bundle.', {
      hint: 'Name a branch or a tag that has commits which are not excluded.',
    });
  }
  const cut = commits.find(({ oid }) => objects.shallow.has(oid));
  if (cut !== undefined) {
    throw fatal(
      'unsupported-repository',
      `history is cut off at ${cut.oid}, so nobody could read the bundle`,
      {
        hint: 'Exclude that commit, or run `git fetch --unshallow`.',
      },
    );
  }
  // An annotated tag may lead to a commit that is left out.
  const builtOn = [...parents, ...commitsOf(refs)];
  const prerequisites = [...new Set(builtOn)].filter((oid) => !inside.has(oid));
  const contents = { tips: refs.map(({ oid }) => oid), known: prerequisites, replaced: [], thin: true };
  const { pack } = buildPushPack(repo, await loadLibgit2(repo.invocation), contents);
  const describe = (oid: Oid): string => subjectOf(objects.readCommit(oid).message);
  return { refs, prerequisites, bytes: encodeBundle({ refs, prerequisites, pack }, describe) };
}

/** A bundle's refs, and what it builds on. */
export function listBundle(
  _invocation: Invocation,
  { bytes, name = 'bundle' }: ReadBundleOptions,
): BundleHeader {
  const { refs, prerequisites } = parseBundle(bytes, name);
  return { refs, prerequisites };
}

/** Fails unless the repository has what a bundle builds on, and its pack is sound. */
export async function verifyBundle(
  repo: Repository,
  { bytes, name = 'bundle' }: ReadBundleOptions,
): Promise<BundleHeader> {
  const bundle = parseBundle(bytes, name);
  await readBundlePack(repo, bundle);
  return { refs: bundle.refs, prerequisites: bundle.prerequisites };
}

/** Stores a bundle's objects, and gives its refs. No ref moves. */
export async function unbundle(
  repo: Repository,
  { bytes, name = 'bundle' }: ReadBundleOptions,
): Promise<BundleHeader> {
  const bundle = parseBundle(bytes, name);
  const { refs, prerequisites } = bundle;
  const download = { objects: await readBundlePack(repo, bundle), shallow: [], unshallow: [] };
  storeDownload(
    repo,
    download,
    refs.map(({ oid }) => oid),
  );
  return { refs, prerequisites };
}

function isOlderTag({ objects }: Repository, oid: Oid, since: number | undefined): boolean {
  if (since === undefined || objects.typeOf(oid) !== 'tag') return false;
  return (objects.readTag(oid).tagger?.time ?? since) < since;
}

function endsOf(repo: Repository, { revisions = [], include = [] }: CreateBundleOptions): RangeEnd[] {
  const ofGroups = include.flatMap((group) => [
    ...repo.refs.list(PREFIXES[group]).map(({ name, oid }) => ({ name, oid, excluded: false })),
    ...(group === 'all' ? headTips(repo, true) : []),
  ]);
  const ofRevisions = revisions.flatMap((revision) => {
    const ends = tipsOf(repo, revision);
    if (ends === undefined) throw fatal('unknown-revision', `bad revision '${revision}'`);
    return ends;
  });
  return [...ofGroups, ...ofRevisions];
}

/** The included ends that are refs, each once. A bundle has no way to offer a commit that has no name. */
function refsAmong(repo: Repository, ends: readonly RangeEnd[]): NamedRef[] {
  const found = new Map<string, NamedRef>();
  for (const { name, oid, excluded } of ends) {
    if (excluded || name === undefined) continue;
    const [ref] = repo.refs.exists(name) ? [name] : expandRef(repo, name);
    if (ref !== undefined) found.set(ref, { name: ref, oid, given: name });
  }
  return [...found.values()];
}
