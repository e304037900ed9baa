import { GitError } from '../../primitives/errors.ts';
import { isAncestor } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS, TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Wanted } from './wanted.ts';

/** What a fetch did with one ref. */
export interface FetchUpdate {
  /** `fetched` is for a ref that went only to FETCH_HEAD, and `replaced` for one that has no history, such as a tag. */
  readonly status:
    'up-to-date' | 'fetched' | 'created' | 'fast-forward' | 'forced' | 'replaced' | 'pruned' | 'rejected';
  /** Why it was rejected. */
  readonly reason?:
    'non-fast-forward' | 'would clobber existing tag' | 'unable to update local ref' | 'atomic fetch failed';
  /** The ref on the remote. Undefined for one that was pruned. */
  readonly source: string | undefined;
  /** The ref here. Undefined for one that went only to FETCH_HEAD. */
  readonly destination: string | undefined;
  /** What the ref here was. Undefined if it did not exist. */
  readonly before: Oid | undefined;
  /** What the remote has. Undefined if it was pruned. */
  readonly after: Oid | undefined;
  /** Whether a pull would merge it. */
  readonly forMerge: boolean;
}

interface Settings {
  readonly action: string;
  readonly force?: boolean;
  readonly atomic?: boolean;
  readonly dryRun?: boolean;
}

type Verdict = Pick<FetchUpdate, 'status' | 'reason'>;

/** Deletes the stale refs and moves the wanted ones, as far as the rules allow. Their objects must be there. */
export function updateRefs(
  repo: Repository,
  wanted: readonly Wanted[],
  stale: readonly string[],
  settings: Settings,
): { updates: FetchUpdate[]; applied: boolean } {
  const pruned = stale.map((destination): FetchUpdate => {
    const before = repo.refs.resolve(destination);
    return { status: 'pruned', source: undefined, destination, before, after: undefined, forMerge: false };
  });
  const judged = wanted.map(({ remote, local, force, role }): FetchUpdate => {
    const before = local && repo.refs.resolve(local);
    const verdict =
      local === undefined
        ? { status: 'fetched' as const }
        : judge(repo, local, before, remote.oid, force || settings.force);
    const forMerge = role === 'merge' && repo.objects.peel(remote.oid, 'commit') !== undefined;
    return { ...verdict, source: remote.name, destination: local, before, after: remote.oid, forMerge };
  });
  if (settings.dryRun) return { updates: [...pruned, ...judged], applied: false };
  if (settings.atomic) {
    const checked = judged.map((update) => checkWritable(repo, update));
    if (checked.some(({ status }) => status === 'rejected')) {
      return {
        updates: checked.map((update) =>
          moves(update) ? { ...update, status: 'rejected', reason: 'atomic fetch failed' } : update,
        ),
        applied: false,
      };
    }
  }
  repo.refs.delete(...stale);
  return {
    updates: [...pruned, ...judged.map((update) => apply(repo, update, settings.action))],
    applied: true,
  };
}

function judge(repo: Repository, ref: string, before: Oid | undefined, after: Oid, force = false): Verdict {
  if (before === after) return { status: 'up-to-date' };
  if (before === undefined) return { status: 'created' };
  if (ref.startsWith(TAGS)) {
    return force ? { status: 'replaced' } : { status: 'rejected', reason: 'would clobber existing tag' };
  }
  const [old, fresh] = [before, after].map((oid) => repo.objects.peel(oid, 'commit'));
  if (old === undefined || fresh === undefined) return { status: 'replaced' };
  if (isAncestor(repo, old, fresh)) return { status: 'fast-forward' };
  return force ? { status: 'forced' } : { status: 'rejected', reason: 'non-fast-forward' };
}

function moves({ status }: FetchUpdate): boolean {
  return status !== 'up-to-date' && status !== 'fetched' && status !== 'rejected';
}

/** A ref that cannot be written is rejected, and keeps no other from moving. */
function checkWritable(repo: Repository, update: FetchUpdate): FetchUpdate {
  const { destination = '', after = '' } = update;
  if (!moves(update)) return update;
  try {
    repo.refs.checkWritable(destination);
    if (!destination.startsWith(HEADS) || repo.objects.typeOf(after) === 'commit') return update;
    const problem = `trying to write non-commit object ${after} to branch '${destination}'`;
    repo.invocation.warn(`cannot update ref '${destination}': ${problem}`, 'error');
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    repo.invocation.warn(error.message, 'error');
  }
  return { ...update, status: 'rejected', reason: 'unable to update local ref' };
}

function apply(repo: Repository, judged: FetchUpdate, action: string): FetchUpdate {
  const update = checkWritable(repo, judged);
  const { destination = '', after = '' } = update;
  if (moves(update)) repo.refs.update(destination, after, `${action}: ${reflogWords(update)}`);
  return update;
}

function reflogWords({ status, source = '', destination = '' }: FetchUpdate): string {
  if (status === 'fast-forward') return status;
  if (status === 'forced') return 'forced-update';
  if (status === 'replaced' && destination.startsWith(TAGS)) return 'updating tag';
  if (source.startsWith(TAGS)) return 'storing tag';
  return source.startsWith(HEADS) ? 'storing head' : 'storing ref';
}
