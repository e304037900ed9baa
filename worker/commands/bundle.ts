import { walkCommits } from '../history/plain-walk.ts';
import type { RangeEnd } from '../history/range.ts';
import { expandRef } from '../history/revisions/revisions.ts';
import { headTips, tipsOf } from '../history/revisions/tips.ts';
import { loadLibgit2 } from '../libgit2/libgit2.ts';
import { fatal } from '../primitives/errors.ts';
import { encodeBundle, parseBundle, type BundleHeader, type BundleRef } from '../remote/bundle-format.ts';
import { readBundlePack } from '../remote/bundle-transport.ts';
import { buildPushPack } from '../remote/push-pack.ts';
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
}

export interface CreateBundleOutcome extends BundleHeader {
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface ReadBundleOptions {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** What errors call it. */
  readonly name?: string | undefined;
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
  const named = refsAmong(repo, ends);
  const commits = [...walkCommits(repo, { include: commitsOf(named), exclude })];
  const inside = new Set(commits.map(({ oid }) => oid));
  const refs = named.filter(({ oid }) => inside.has(oid) || objects.typeOf(oid) !== 'commit');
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
  const builtOn = [...commits.flatMap(({ parents }) => parents), ...commitsOf(refs)];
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
function refsAmong(repo: Repository, ends: readonly RangeEnd[]): BundleRef[] {
  const found = new Map<string, Oid>();
  for (const { name, oid, excluded } of ends) {
    if (excluded || name === undefined) continue;
    const [ref] = repo.refs.exists(name) ? [name] : expandRef(repo, name);
    if (ref !== undefined) found.set(ref, oid);
  }
  return [...found].map(([name, oid]) => ({ name, oid }));
}
