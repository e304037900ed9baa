import { openAhead } from '../history/commit-graph/find.ts';
import { Lanes, type GraphRow } from '../history/lanes.ts';
import type { Node } from '../history/node.ts';
import { resolveCommit } from '../history/revisions/revisions.ts';
import { fatal } from '../primitives/errors.ts';
import { beginLongRead } from '../repository/long-read.ts';
import { subjectOf, type Signature } from '../repository/objects/commit.ts';
import { EMPTY_TREE, type Oid } from '../repository/objects/oid.ts';
import { parsePathspec, resolveUserPath } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import type { RangeEnd } from '../history/range.ts';
import { diffedFile, type DiffedFile } from './diff/diffed-file.ts';
import { decorationsOf } from './log/decorations.ts';
import { Follower } from './log/follow.ts';
import { KeptListings, Listing, type Listed } from './log/listing.ts';
import { Mailmap } from './log/mailmap.ts';
import { notesTreeOf, readNote } from './log/notes.ts';
import { compileSearch } from './log/search.ts';
import { headTips, reflogTips, tipsOf } from '../history/revisions/tips.ts';
import { namesUnbornHead, withoutUnbornHead } from '../history/revisions/unborn.ts';
import { Walk } from '../history/walk.ts';
import type { WalkOptions } from '../history/walk-options.ts';

export interface LogOptions {
  /** Revisions and ranges, as `main`, `^v1`, `a..b` or `a...b`. By default HEAD, which may have no commit yet. */
  readonly revisions?: readonly string[];
  /** Starts from every ref too, and from HEAD. */
  readonly all?: boolean;
  /** Starts from every commit in a reflog too, which finds those that no ref reaches any more. */
  readonly reflog?: boolean;
  /** Only commits that change these pathspecs. */
  readonly paths?: readonly string[];
  /** Follows the one file in `paths` through its renames, and gives each commit a `file`. */
  readonly follow?: boolean;
  /** Follows only the first parent of each merge. */
  readonly firstParent?: boolean;
  /** False leaves merges out, and true gives nothing else. */
  readonly merges?: boolean;
  /** Only commits whose message holds this text, in any case. */
  readonly message?: string;
  /** Only commits whose author's name or address holds this text, in any case. */
  readonly author?: string;
  /** Only commits that `message` or `author` would find with this text. It reads each commit once, as a search box needs. */
  readonly messageOrAuthor?: string;
  /** Only commits from this time on, in seconds since 1970. */
  readonly since?: number;
  /** Only commits up to this time, in seconds since 1970. */
  readonly until?: number;
  /**
   * By default the newest first. `date` makes sure that no parent comes before its child, and `topological` also
   * keeps each branch together. Both read all of a range that excludes commits, or has `since` or `until`.
   */
  readonly order?: 'date' | 'topological';
  /** How many commits to pass over first. */
  readonly skip?: number;
  /** The size of the page. By default there is no limit. */
  readonly maxCount?: number;
  /** Passes over a revision that names nothing, rather than failing. */
  readonly ignoreMissing?: boolean;
  /**
   * Gives each commit its row of a graph. The rows of one page go on from those of the page before. The order is
   * `topological` unless one is given. It excludes `follow`.
   */
  readonly graph?: boolean;
  /** With `graph`: the revision whose first parents run straight down lane 0, even below newer commits. */
  readonly trunk?: string;
  /** Gives each commit its note: from the default notes ref, or from the one that is named. */
  readonly notes?: boolean | string;
}

export interface LoggedCommit {
  readonly oid: Oid;
  readonly tree: Oid;
  /** As recorded, whether or not they are in the log. Empty at the edge of a shallow clone. */
  readonly parents: readonly Oid[];
  /** The full names of the branches, tags and stash that point here, and `HEAD`. */
  readonly refs: readonly string[];
  /** As `.mailmap` corrects it. */
  readonly author: Signature;
  /** As `.mailmap` corrects it. */
  readonly committer: Signature;
  /** The message's first paragraph, on one line. */
  readonly subject: string;
  readonly message: string;
  /** Only with the option `notes`, and if it has one. */
  readonly note?: string;
  /** Only with the option `graph`. */
  readonly graph?: GraphRow;
  /** Only with the option `follow`. */
  readonly file?: FollowedFile;
}

/** What a commit did to the file that is followed. `path` is its path in that commit. */
export type FollowedFile = Omit<DiffedFile, 'binary' | 'hunks'>;

export interface LogOutcome {
  readonly commits: readonly LoggedCommit[];
  /** The `skip` that gives the next page. Undefined on the last. */
  readonly next: number | undefined;
}

interface Entry extends Listed {
  readonly file: FollowedFile | undefined;
}

/** Where a log starts, by ids. */
interface Ends {
  readonly tips: readonly RangeEnd[];
  readonly trunk: Oid | undefined;
}

const kept = new KeptListings<Entry>();

/** A page of history. */
export async function log(repo: Repository, options: LogOptions = {}): Promise<LogOutcome> {
  const { skip = 0, maxCount = Infinity } = options;
  if (!(skip >= 0 && maxCount >= 0))
    throw fatal('invalid-argument', 'skip and maxCount must be numbers from 0 up');
  const pacer = await beginLongRead(repo.invocation);
  const isWholeLogOfPaths = Boolean(options.paths?.length) && maxCount === Infinity;
  if (options.graph || options.order || isWholeLogOfPaths) await openAhead(repo);
  const mailmap = new Mailmap(repo);
  const decorations = decorationsOf(repo);
  const notes = options.notes && notesTreeOf(repo, options.notes === true ? undefined : options.notes);
  const listing = listingOf(repo, options, mailmap);
  const start = Math.ceil(skip);
  const end = start + Math.ceil(maxCount);
  // One more tells whether there is a next page.
  await pacer.all(listing.extendTo(end + 1));

  const rows = listing.rows(start, end);
  const commits: LoggedCommit[] = [];
  for (const [at, { node, file }] of listing.entries.slice(start, end).entries()) {
    const { oid, tree, parents, author, committer, message } = node.commit;
    const note = notes ? readNote(repo, notes, oid) : undefined;
    const graph = rows[at];
    commits.push({
      oid,
      tree,
      parents,
      refs: decorations.get(oid)?.filter((name) => name !== 'grafted') ?? [],
      author: mailmap.proper(author),
      committer: mailmap.proper(committer),
      subject: subjectOf(message),
      message,
      ...(note !== undefined && { note }),
      ...(graph && { graph }),
      ...(file && { file: structuredClone(file) }),
    });
    if (pacer.isDue) await pacer.pause();
  }
  return { commits, next: listing.entries.length > end ? skip + commits.length : undefined };
}

/** The listing that an earlier page has begun, if there is one and it still holds. */
function listingOf(repo: Repository, options: LogOptions, mailmap: Mailmap): Listing<Entry> {
  const { paths = [], author, messageOrAuthor, graph, maxCount } = options;
  const ends = { trunk: graph ? trunkOf(repo, options) : undefined, tips: startingPoints(repo, options) };
  const begin = (reader: Repository): Listing<Entry> =>
    new Listing(findEntries(reader, ends, options), graph ? new Lanes(ends.trunk) : undefined);
  // Only the running command can download trees, and attributes come from the work tree.
  const needsMore = paths.length > 0 && (repo.isPartial || paths.some((path) => path.includes('attr:')));
  if (maxCount === undefined || needsMore) return begin(repo);
  const question = [
    ends,
    { ...options, skip: 0, maxCount: 0 },
    paths.length > 0 && [repo.workTree, repo.prefix, repo.invocation.env],
    (author || messageOrAuthor) && mailmap.fingerprint,
  ];
  return kept.listingFor(repo, question, begin);
}

function* findEntries(repo: Repository, { tips }: Ends, options: LogOptions): Generator<Entry | undefined> {
  const follower = options.follow ? followerOf(repo, options.paths) : undefined;
  const walk = new Walk(repo, walkOptions(repo, tips, options));
  for (const visit of walk.steps()) {
    const file = visit && follower && changeToFollowedFile(follower, visit.node);
    if (visit === undefined || (follower && file === undefined)) yield;
    else yield { node: visit.node, linked: options.graph ? walk.linkedParents(visit) : [], file };
  }
}

function trunkOf(repo: Repository, { follow, trunk, ignoreMissing }: LogOptions): Oid | undefined {
  if (follow) throw fatal('invalid-argument', 'graph and follow exclude each other');
  if (trunk === undefined || namesUnbornHead(repo, trunk)) return undefined;
  const commit = resolveCommit(repo, trunk);
  if (commit === undefined && !ignoreMissing) throw fatal('unknown-revision', `bad revision '${trunk}'`);
  return commit;
}

/** A merge never counts as a change to the file. */
function changeToFollowedFile(follower: Follower, node: Node): FollowedFile | undefined {
  const [parent, ...others] = node.parents;
  const [pair] = others.length === 0 ? follower.changes(parent?.tree ?? EMPTY_TREE, node.tree) : [];
  if (pair === undefined) return undefined;
  const { path, status, before, after, similarity } = diffedFile(pair);
  return { path, status, before, after, similarity };
}

function followerOf(repo: Repository, [path, ...others]: readonly string[] = []): Follower {
  if (path === undefined || others.length > 0)
    throw fatal('invalid-argument', 'follow requires exactly one path');
  return new Follower(repo, resolveUserPath(repo, path));
}

function walkOptions(repo: Repository, tips: readonly RangeEnd[], options: LogOptions): WalkOptions {
  const { paths = [], follow, merges, order, firstParent, since, until, graph } = options;
  return {
    tips,
    paths: paths.length > 0 && !follow ? parsePathspec(repo, paths) : undefined,
    minParents: merges ? 2 : 0,
    maxParents: merges === false ? 1 : undefined,
    matches: matcherOf(repo, options),
    order: order ?? (graph ? 'topological' : undefined),
    withAncestry: graph,
    firstParent,
    since,
    until,
  };
}

function matcherOf(
  repo: Repository,
  { message, author, messageOrAuthor }: LogOptions,
): WalkOptions['matches'] {
  if (!message && !author && !messageOrAuthor) return undefined;
  const mailmap = new Mailmap(repo);
  const finder = (
    field: 'message' | 'author',
    text: string | undefined,
  ): ReturnType<typeof compileSearch> => {
    // Git looks at a line at a time. Of a text with several, each must be found.
    const searches = (text ?? '')
      .split(/\r?\n/)
      .map((line) => compileSearch({ [field]: [line], syntax: 'fixed', ignoreCase: true, mailmap }));
    return (commit, step) => !text || searches.every((finds) => finds(commit, step));
  };
  const allOf = [finder('author', author), finder('message', message)];
  const oneOf = [finder('author', messageOrAuthor), finder('message', messageOrAuthor)];
  return (commit, step) =>
    allOf.every((finds) => finds(commit, step)) && oneOf.some((finds) => finds(commit, step));
}

function startingPoints(repo: Repository, options: LogOptions): RangeEnd[] {
  const { revisions = [], all, reflog, ignoreMissing } = options;
  const born = revisions.flatMap((revision) => withoutUnbornHead(repo, revision));
  const named = born.flatMap((revision) => {
    const tips = tipsOf(repo, revision, ignoreMissing);
    if (tips === undefined) throw fatal('unknown-revision', `bad revision '${revision}'`);
    return tips;
  });
  return [
    ...named,
    ...(all ? repo.refs.list().map(({ name, oid }) => ({ name, oid, excluded: false })) : []),
    ...(all || revisions.length === 0 ? headTips(repo, !all) : []),
    ...(reflog ? reflogTips(repo) : []),
  ];
}
