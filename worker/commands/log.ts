import { Lanes, type GraphRow } from '../history/lanes.ts';
import type { Node } from '../history/node.ts';
import { resolveCommit } from '../history/revisions/revisions.ts';
import { fatal } from '../primitives/errors.ts';
import { subjectOf, type Signature } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { parsePathspec, resolveUserPath } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import type { RangeEnd } from '../history/range.ts';
import { diffedFile, type DiffedFile } from './diff/diffed-file.ts';
import { decorationsOf } from './log/decorations.ts';
import { Follower } from './log/follow.ts';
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
  /** Only commits from this time on, in seconds since 1970. */
  readonly since?: number;
  /** Only commits up to this time, in seconds since 1970. */
  readonly until?: number;
  /**
   * By default the newest first, which reads no more history than the page needs. `date` makes sure that no
   * parent comes before its child, and `topological` also keeps each branch together. Both read all of it.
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

/** A page of history. */
export function log(repo: Repository, options: LogOptions = {}): LogOutcome {
  const { skip = 0, maxCount = Infinity } = options;
  if (!(skip >= 0 && maxCount >= 0))
    throw fatal('invalid-argument', 'skip and maxCount must be numbers from 0 up');
  const mailmap = new Mailmap(repo);
  const follower = options.follow ? followerOf(repo, options.paths) : undefined;
  const decorations = decorationsOf(repo);
  const commits: LoggedCommit[] = [];
  let passed = 0;
  const notes = options.notes && notesTreeOf(repo, options.notes === true ? undefined : options.notes);
  const lanes = options.graph ? lanesOf(repo, options) : undefined;
  const walk = new Walk(repo, walkOptions(repo, options, mailmap));
  for (const visit of walk) {
    const { node } = visit;
    const file = follower && changeToFollowedFile(follower, repo, node);
    if (follower && file === undefined) continue;
    // The commits of earlier pages are laid out too, since their lines run on into this one.
    const graph = lanes?.place(node.oid, walk.linkedParents(visit));
    if (passed++ < skip) continue;
    if (commits.length >= maxCount) return { commits, next: skip + commits.length };
    const { oid, tree, parents, author, committer, message } = node.commit;
    const note = notes ? readNote(repo, notes, oid) : undefined;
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
      ...(file && { file }),
    });
  }
  return { commits, next: undefined };
}

function lanesOf(repo: Repository, { follow, trunk, ignoreMissing }: LogOptions): Lanes {
  if (follow) throw fatal('invalid-argument', 'graph and follow exclude each other');
  if (trunk === undefined || namesUnbornHead(repo, trunk)) return new Lanes();
  const commit = resolveCommit(repo, trunk);
  if (commit === undefined && !ignoreMissing) throw fatal('unknown-revision', `bad revision '${trunk}'`);
  return new Lanes(commit);
}

/** A merge never counts as a change to the file. */
function changeToFollowedFile(
  follower: Follower,
  { objects }: Repository,
  node: Node,
): FollowedFile | undefined {
  const [parent, ...others] = node.parents;
  const [pair] = others.length === 0 ? follower.changes(objects.treeOf(parent?.oid), node.tree) : [];
  if (pair === undefined) return undefined;
  const { path, status, before, after, similarity } = diffedFile(pair);
  return { path, status, before, after, similarity };
}

function followerOf(repo: Repository, [path, ...others]: readonly string[] = []): Follower {
  if (path === undefined || others.length > 0)
    throw fatal('invalid-argument', 'follow requires exactly one path');
  return new Follower(repo, resolveUserPath(repo, path));
}

function walkOptions(repo: Repository, options: LogOptions, mailmap: Mailmap): WalkOptions {
  const { paths = [], follow, merges, message, author, order, firstParent, since, until, graph } = options;
  const patterns = { message: message ? [message] : [], author: author ? [author] : [] };
  return {
    tips: startingPoints(repo, options),
    paths: paths.length > 0 && !follow ? parsePathspec(repo, paths) : undefined,
    minParents: merges ? 2 : 0,
    maxParents: merges === false ? 1 : undefined,
    matches:
      message || author
        ? compileSearch({ ...patterns, syntax: 'fixed', ignoreCase: true, mailmap })
        : undefined,
    order: order ?? (graph ? 'topological' : undefined),
    withAncestry: graph,
    firstParent,
    since,
    until,
  };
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
