// Which commits make a series of patches, and what each is called. `commandline/output/mail/` writes the mails.

import { Differ } from '../diff/differ.ts';
import { mergeBases } from '../history/ancestry.ts';
import type { RangeEnd } from '../history/range.ts';
import { resolveCommit } from '../history/revisions/revisions.ts';
import { headTip, tipsOf } from '../history/revisions/tips.ts';
import { Walk } from '../history/walk.ts';
import { fatal, GitError } from '../primitives/errors.ts';
import type { Commit } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { patchIdsOf } from './log/patch-id.ts';

export interface FormatPatchOptions {
  /** Ranges such as `main..topic`. One revision alone stands for the commits since it, unless `count` or `root` is set. */
  readonly revisions?: readonly string[];
  /** At most this many commits, from the newest back. */
  readonly count?: number;
  /** Takes one revision for all of its history. */
  readonly root?: boolean;
  /** Pathspecs, to which the commits and their diffs are limited. */
  readonly paths?: readonly string[];
  /** Leaves out a commit if the excluded side of the range has one that makes the same change. */
  readonly ignoreIfInUpstream?: boolean;
  /** Puts each commit's notes below its message: those that `log` shows, or those of these refs. By default `format.notes`. */
  readonly notes?: boolean | readonly string[];
  /** Whether a commit that changes nothing gets a mail. Otherwise its text is empty. */
  readonly keepEmpty?: boolean;
  /** Whether subjects say `n/m`. By default `format.numbered`, or else if there are several mails. */
  readonly numbered?: boolean;
  readonly startNumber?: number;
  /** By default `format.subjectPrefix`, or else `PATCH`. */
  readonly subjectPrefix?: string;
  /** Leaves the subjects as they are, with nothing in brackets. */
  readonly keepSubject?: boolean;
  /** The version of the series, as `2` for `[PATCH v2]`. */
  readonly version?: string;
  /** Starts with a mail that sums the series up. Without a `subject` and a `body`, it has places to fill in. */
  readonly coverLetter?: boolean | { readonly subject?: string; readonly body?: string };
  /** What the branch's description fills in the cover letter. By default `format.coverFromDescription`, or else `message`. */
  readonly coverFromDescription?: 'message' | 'subject' | 'auto' | 'none';
  readonly signoff?: boolean;
  /** What ends each mail. Empty for nothing. */
  readonly signature?: string;
  /** The sender, as `Name <email>`, or true for the committer. Another author is then named in the body. */
  readonly from?: string | boolean;
  readonly to?: readonly string[];
  readonly cc?: readonly string[];
  /** Further header lines. */
  readonly headers?: readonly string[];
  /** Makes each mail a reply to the first (`shallow`) or to the one before it (`deep`). */
  readonly thread?: 'shallow' | 'deep' | 'none';
  /** The id of a mail that the series replies to. */
  readonly inReplyTo?: string;
  /**
   * Names the commit that the series starts from, which must be the parent of the first. `auto` finds where it leaves
   * the upstream, and an empty text names none. By default `format.useAutoBase`.
   */
  readonly base?: string;
  /** Starts each mail with zeros in the place of its commit's id. */
  readonly zeroCommit?: boolean;
  /** What file names end in. By default `format.suffix`, or else `.patch`. */
  readonly suffix?: string;
  /** By default `format.filenameMaxLength`, or else 64. */
  readonly filenameMaxLength?: number;
}

export interface PatchMail {
  /** The name that git gives its file, such as `0001-Fix-the-build.patch`. */
  readonly name: string;
  /** Undefined for the cover letter. */
  readonly commit: Oid | undefined;
  /** Bytes, since a diff holds its files in whatever encoding they have. */
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface Series {
  /** The oldest first. Merges have no patch, and are left out. */
  readonly commits: readonly Commit[];
  /** The description of the branch that it ends at, for its cover letter. */
  readonly description?: string | undefined;
}

export function rangeEndsOf(repo: Repository, revisions: readonly string[] = []): RangeEnd[] {
  return revisions.flatMap((word) => {
    const ends = tipsOf(repo, word);
    if (ends === undefined) throw fatal('unknown-revision', `bad revision '${word}'`);
    return ends;
  });
}

export async function seriesOf(
  repo: Repository,
  ends: readonly RangeEnd[],
  options: FormatPatchOptions,
): Promise<Series> {
  const { count, root, paths = [] } = options;
  const isOpenEnded = count === undefined && !root;
  if (ends.length === 0 && isOpenEnded) return { commits: [] };
  let tips = ends.length === 0 ? [headTip(repo)] : ends;
  if (ends.length === 1 && isOpenEnded)
    tips = [...ends.map((end) => ({ ...end, excluded: true })), headTip(repo)];
  const pathspec = paths.length > 0 ? parsePathspec(repo, paths) : undefined;
  const walk = new Walk(repo, { tips, maxCount: count, maxParents: 1, paths: pathspec });
  let commits = Array.from(walk, ({ node }) => node.commit).reverse();
  if (options.ignoreIfInUpstream) commits = await withoutUpstreamChanges(repo, tips, commits);
  const [tip, rival] = tips.filter(({ excluded }) => !excluded);
  const branch = tip?.name === 'HEAD' ? repo.refs.head().branch : tip?.name?.replace(/^(refs\/)?heads\//, '');
  const description = branch && !rival ? repo.config.get(`branch.${branch}.description`) : undefined;
  return { commits, description };
}

async function withoutUpstreamChanges(
  repo: Repository,
  tips: readonly RangeEnd[],
  commits: readonly Commit[],
): Promise<Commit[]> {
  if (tips.length !== 2) throw fatal('invalid-argument', 'need exactly one range');
  if (tips[0]?.excluded === tips[1]?.excluded) throw fatal('invalid-argument', 'not a range');
  const otherWay = tips.map((tip) => ({ ...tip, excluded: !tip.excluded }));
  const upstream = Array.from(new Walk(repo, { tips: otherWay, maxParents: 1 }), ({ node }) => node.commit);
  const differ = new Differ(repo, {});
  await differ.prepare();
  const known = new Set(patchIdsOf(repo, differ, upstream));
  const ids = patchIdsOf(repo, differ, commits);
  return commits.filter((_commit, at) => !known.has(ids[at] ?? ''));
}

/** The commit that a series is said to start from, if one is asked for. */
export function baseOfSeries(repo: Repository, first: Commit, asked: string | undefined): Oid | undefined {
  const isOptional =
    asked === undefined && repo.config.get('format.useAutoBase')?.toLowerCase() === 'whenable';
  const name = asked ?? (isOptional || repo.config.bool('format.useAutoBase') ? 'auto' : '');
  if (name === '') return undefined;
  try {
    return checkedBase(repo, first, name);
  } catch (error) {
    if (isOptional && error instanceof GitError) return undefined;
    throw error;
  }
}

function checkedBase(repo: Repository, first: Commit, name: string): Oid {
  const named = resolveCommit(repo, name === 'auto' ? '@{upstream}' : name);
  if (named === undefined) throw fatal('unknown-revision', `unknown commit ${name}`);
  const [shared] = mergeBases(repo, named, first.oid);
  if (shared === undefined || (name !== 'auto' && shared !== named))
    throw fatal('invalid-argument', 'base commit should be the ancestor of revision list');
  if (shared === first.oid) throw fatal('invalid-argument', "base commit shouldn't be in revision list");
  if (shared !== first.parents[0])
    throw fatal('unsupported', '--base is supported only for the parent of the first commit');
  return shared;
}

export function patchFileName(
  { config }: Repository,
  number: number,
  title: string,
  options: FormatPatchOptions,
): string {
  const { version, suffix = config.get('format.suffix') ?? '.patch' } = options;
  const longest = options.filenameMaxLength ?? config.int('format.filenameMaxLength') ?? 64;
  const name = `${version === undefined ? '' : `${slugOf(`v${version}`)}-`}${String(number).padStart(4, '0')}-${slugOf(title)}`;
  return name.slice(0, Math.max(longest - suffix.length - 1, '0000-'.length)) + suffix;
}

function slugOf(title: string): string {
  const words = title.replace(/\.+/g, '.').match(/[\w.]+/g) ?? [];
  return words.join('-').replace(/[.-]+$/, '');
}
