import { fatal, GitError, refusal } from '../primitives/errors.ts';
import type { Signature } from '../repository/objects/commit.ts';
import { approximateDate, expiryDate, localMoment } from '../primitives/dates/dates.ts';
import { walkCommits } from '../history/plain-walk.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import { walkObjects } from '../repository/objects/reachable.ts';
import type { ReflogEntry } from '../repository/refs/reflog.ts';
import type { Repository } from '../repository/repository.ts';
import { refsWithReflog } from '../repository/revisions/names.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { wildmatch } from '../primitives/patterns/wildmatch.ts';
import { listWorktrees } from '../repository/worktrees/worktrees.ts';
import { promiseTest } from '../repository/objects/promisor-packs.ts';

export interface ListReflogOptions {
  /** A branch or another ref. By default HEAD. */
  readonly ref?: string;
  /** How many of the newest entries to pass over. */
  readonly skip?: number;
  /** By default there is no limit. */
  readonly maxCount?: number;
}

export interface ListedReflogEntry {
  /** The revision that names it, as `HEAD@{2}`. */
  readonly selector: string;
  /** Where the ref was. Undefined if it did not exist. */
  readonly before: Oid | undefined;
  /** Where the ref went. Undefined if it was deleted or renamed. */
  readonly after: Oid | undefined;
  /** Who moved it, and when. */
  readonly who: Signature;
  /** As `commit: Fix the build`. */
  readonly message: string;
}

export interface ReflogListing {
  /** The newest first. Empty for a ref that has no reflog. */
  readonly entries: readonly ListedReflogEntry[];
}

export interface PruneReflogOptions {
  /** Makes each entry that stays start where the one before it ended. */
  readonly rewrite?: boolean | undefined;
  /** Moves the ref to the newest entry that stays, unless it is symbolic. */
  readonly updateRef?: boolean | undefined;
  /** Decides, and changes nothing. */
  readonly dryRun?: boolean | undefined;
}

export interface ExpireReflogOptions extends PruneReflogOptions {
  /** The full name of the ref. */
  readonly ref: string;
  /** Entries before this time go, in seconds since 1970. By default as `gc.reflogExpire` says, or 90 days ago. */
  readonly expire?: number | undefined;
  /** The same for commits that the ref no longer reaches. By default `gc.reflogExpireUnreachable`, or 30 days ago. */
  readonly expireUnreachable?: number | undefined;
  /** Also drops entries whose commits lack an object. */
  readonly staleFix?: boolean | undefined;
}

/** What became of each entry, the oldest first. */
export type Verdicts = readonly { readonly message: string; readonly pruned: boolean }[];

const DAY = 24 * 60 * 60;
const USUAL_EXPIRY_DAYS = 90;
const USUAL_UNREACHABLE_EXPIRY_DAYS = 30;

/** Where a ref has been. */
export function listReflog(repo: Repository, options: ListReflogOptions = {}): ReflogListing {
  const { ref = 'HEAD', skip = 0, maxCount = Infinity } = options;
  const full = refsWithReflog(repo, ref)[0] ?? (ref === 'HEAD' ? ref : undefined);
  if (full === undefined && resolveRevision(repo, ref) === undefined)
    throw fatal('unknown-revision', `bad revision '${ref}'`);
  const known = (oid: Oid): Oid | undefined => (oid === ZERO_OID ? undefined : oid);
  const page = (full === undefined ? [] : repo.reflogs.read(full)).reverse().slice(skip, skip + maxCount);
  return {
    entries: page.map(({ before, after, who, message }, at) => ({
      selector: `${ref}@{${skip + at}}`,
      before: known(before),
      after: known(after),
      who,
      message,
    })),
  };
}

/** The refs that have a reflog, and unless `onlyCurrent`, the HEADs of the other worktrees. */
export function allReflogs(repo: Repository, onlyCurrent = false): string[] {
  const others = onlyCurrent ? [] : listWorktrees(repo).filter(({ current }) => !current);
  const heads = others.map(({ id }) => `${id === undefined ? 'main-worktree' : `worktrees/${id}`}/HEAD`);
  const names = repo.reflogs.names().sort((a, b) => Number(a === 'HEAD') - Number(b === 'HEAD'));
  return [...names, ...heads.filter((ref) => repo.reflogs.exists(ref))];
}

/** Drops the old entries of one reflog. */
export function expireReflog(repo: Repository, options: ExpireReflogOptions): Verdicts {
  const { ref, staleFix } = options;
  const { expire = configuredExpiry(repo, ref, 'reflogExpire', USUAL_EXPIRY_DAYS) } = options;
  const {
    expireUnreachable = configuredExpiry(repo, ref, 'reflogExpireUnreachable', USUAL_UNREACHABLE_EXPIRY_DAYS),
  } = options;
  let reachable: ReadonlySet<Oid> | undefined;
  const isLost = (oid: Oid): boolean => {
    const commit = repo.objects.peel(oid, 'commit');
    reachable ??= reachedFrom(repo, ref);
    return reachable.size === 0 || (commit !== undefined && !reachable.has(commit));
  };
  const isWhole = wholenessTest(repo);
  return prune(repo, ref, options, ({ before, after, who }) => {
    if (who.time < expire || (staleFix && !(isWhole(before) && isWhole(after)))) return true;
    return who.time < expireUnreachable && (isLost(before) || isLost(after));
  });
}

/** Drops the one entry that a revision such as `main@{2}` or `main@{yesterday}` names, if there is such an entry. */
export function deleteReflogEntry(
  repo: Repository,
  revision: string,
  options: PruneReflogOptions = {},
): Verdicts {
  const [, name, selector] = /^(.*?)@\{([^}]*)/s.exec(revision) ?? [];
  if (name === undefined || selector === undefined)
    throw refusal('invalid-argument', `not a reflog: ${revision}`, { exitCode: 255 });
  const [ref] = name === '' ? [] : refsWithReflog(repo, name);
  if (ref === undefined) throw refusal('not-found', `no reflog for '${revision}'`, { exitCode: 255 });
  const entries = repo.reflogs.read(ref);
  const time = approximateDate(repo.invocation, selector) ?? localMoment(repo.invocation).time;
  const count = /^\d+$/.test(selector)
    ? entries.length - Number(selector)
    : entries.filter(({ who }) => who.time < time).length;
  return prune(repo, ref, options, (_, at) => at === count - 1);
}

function prune(
  repo: Repository,
  ref: string,
  options: PruneReflogOptions,
  goes: (entry: ReflogEntry, at: number) => boolean,
): Verdicts {
  const kept: ReflogEntry[] = [];
  const verdicts = repo.reflogs.read(ref).map((stored, at) => {
    const entry = options.rewrite ? { ...stored, before: kept.at(-1)?.after ?? ZERO_OID } : stored;
    const pruned = goes(entry, at);
    if (!pruned) kept.push(entry);
    return { message: entry.message, pruned };
  });
  if (options.dryRun) return verdicts;
  const tip = kept.at(-1)?.after ?? ZERO_OID;
  const moves = options.updateRef && tip !== ZERO_OID && repo.refs.read(ref)?.kind !== 'symbolic';
  repo.refs.checkWritable(ref);
  repo.reflogs.write(ref, kept);
  if (moves) repo.refs.writeLoose(ref, tip);
  return verdicts;
}

/**
 * The time before which a ref's entries expire, or 0 for never. `gc.<pattern>.*` for a pattern that matches the
 * ref comes first. Without such a pattern, the stash never expires.
 */
function configuredExpiry(
  { config, invocation }: Repository,
  ref: string,
  name: string,
  days: number,
): number {
  const hasSetting = (it: string): boolean =>
    config.has(`gc.${it}.reflogExpire`) || config.has(`gc.${it}.reflogExpireUnreachable`);
  const pattern = config.subsections('gc').find((it) => hasSetting(it) && wildmatch(it, ref));
  const key = pattern === undefined ? `gc.${name}` : `gc.${pattern}.${name}`;
  const text = config.text(key);
  if (pattern === undefined && ref === 'refs/stash') return 0;
  if (pattern !== undefined && text === undefined) return 0;
  const time = text === undefined ? localMoment(invocation).time - days * DAY : expiryDate(invocation, text);
  if (time === undefined)
    throw fatal('invalid-config', `'${text}' for '${key.toLowerCase()}' is not a valid timestamp`);
  return time;
}

/** The commits that a ref reaches. HEAD visits every branch, so for it those of all refs count. */
function reachedFrom(repo: Repository, ref: string): Set<Oid> {
  const tips =
    /(^|\/)HEAD$/.test(ref) && !ref.startsWith('refs/')
      ? repo.refs.list().map(({ oid }) => oid)
      : [repo.refs.resolve(ref)];
  const include = tips.flatMap((oid) => (oid && repo.objects.peel(oid, 'commit')) ?? []);
  return new Set(Array.from(walkCommits(repo, { include }), ({ oid }) => oid));
}

/** Whether a commit is there with all that it leads to. */
function wholenessTest({ objects }: Repository): (oid: Oid) => boolean {
  const whole = new Set<Oid>([ZERO_OID]);
  const isPromised = promiseTest(objects);
  return (start) => {
    try {
      const reached = walkObjects(objects, whole.has(start) ? [] : [start], {
        accept: ({ oid }) => !whole.has(oid) && (objects.has(oid) || !isPromised(oid)),
      });
      if (!reached.every(({ oid }) => objects.has(oid))) return false;
      for (const { oid } of reached) whole.add(oid);
      return true;
    } catch (error) {
      if (error instanceof GitError && error.code === 'missing-object') return false;
      throw error;
    }
  };
}
