import { withContext } from '../checkout/hunks/context.ts';
import { restoring, STAGING, type PatchMode } from '../checkout/hunks/mode.ts';
import { offerHunks } from '../checkout/hunks/offer.ts';
import { splitHunk, type FilePatch, type PatchHunk } from '../checkout/hunks/patch.ts';
import { checkStillOffered, PatchTargets, planHunks, type Choice } from '../checkout/hunks/plan.ts';
import { fileChangesOf, type FileChange } from '../checkout/plan.ts';
import { applyPlan } from '../checkout/writer.ts';
import { fatal } from '../primitives/errors.ts';
import { isWithin } from '../primitives/path.ts';
import type { Index } from '../repository/index/index.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import type { PathFilter } from '../repository/objects/tree-walk.ts';
import { refreshIndex } from '../repository/work-tree/refresh.ts';
import { checkedPlaces, resolveTypedRestore, type RestoreOptions } from './restore.ts';

export interface HunkScope extends Pick<RestoreOptions, 'source' | 'staged' | 'worktree'> {
  /** What hunks are chosen for: `add -p`, or `restore -p` with its `source`, `staged` and `worktree`. */
  readonly action: 'stage' | 'restore';
}

export interface ListHunksOptions extends HunkScope {
  /** Pathspecs. By default, every path. */
  readonly paths?: readonly string[];
  /** Whether each untracked file is listed too, as one hunk. Only where the work tree is compared with the index. */
  readonly untracked?: boolean;
}

export interface ListedHunk extends PatchHunk {
  /** The smaller hunks that it splits into, any of which may be chosen in its place. Empty if it cannot be split. */
  readonly parts: readonly PatchHunk[];
}

export interface HunkListing {
  readonly files: readonly FilePatch<ListedHunk>[];
  /** The changed files that have no lines to choose from. */
  readonly binary: readonly string[];
  /** Whether a chosen hunk is taken back rather than applied. So it is when restoring from the index or HEAD. */
  readonly reversed: boolean;
}

export interface ApplyHunksOptions extends HunkScope {
  /**
   * Files as they were listed, each with just the hunks or parts that are chosen. Their `lines` may be edited.
   * A hunk of `diff` between the same versions will do too, with any amount of context, given `kind: 'text'`.
   */
  readonly files: readonly FilePatch[];
}

export interface ApplyHunksOutcome {
  /** The files that were written or removed. */
  readonly files: readonly FileChange[];
  /** The paths whose index entries changed. */
  readonly staged: readonly string[];
}

/** The hunks that could be staged or restored one by one. */
export async function listHunks(repo: Repository, options: ListHunksOptions): Promise<HunkListing> {
  const mode = { ...modeOf(repo, options), untracked: options.untracked };
  if (mode.untracked && mode.tree !== undefined) {
    throw fatal('invalid-argument', "'untracked' cannot be used with 'source' or 'staged'");
  }
  const offer = await offerHunks(repo, repo.readIndex(), mode, parsePathspec(repo, options.paths ?? []));
  const files = offer.files.map((file) => ({ ...file, hunks: file.hunks.map(withParts) }));
  return { files, binary: offer.binary, reversed: mode.action === 'discard' };
}

/** Stages or restores some hunks. If a file has changed since it was listed, or a hunk does not apply, none is. */
export function applyHunks(repo: Repository, options: ApplyHunksOptions): Promise<ApplyHunksOutcome> {
  const mode = { ...modeOf(repo, options), untracked: true };
  const choices = options.files.map(({ path, before, after, hunks }) => ({ path, before, after, hunks }));
  return applyChoices(repo, mode, choices, (index) => {
    const paths = choices.map(({ path }) => path);
    const targets = new PatchTargets(repo, index, mode.places, paths);
    return choices.map((choice) => withContext(choice, targets, mode));
  });
}

/** `complete` gives the choices as they are applied, once they are known to be about the present files. */
export async function applyChoices(
  repo: Repository,
  mode: PatchMode,
  choices: readonly Choice[],
  complete: (index: Index) => readonly Choice[] = () => choices,
): Promise<ApplyHunksOutcome> {
  if (choices.length === 0) return { files: [], staged: [] };
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  checkStillOffered(await offerHunks(repo, index, mode, only(choices)), choices);
  const plan = planHunks(repo, index, mode, complete(index));
  applyPlan(repo, index, plan);
  refreshIndex(repo, index, only(choices));
  repo.writeIndex(index);
  const staged = plan.changes.filter((change) => change.index !== undefined).map(({ path }) => path);
  return { files: fileChangesOf(plan.changes), staged };
}

function modeOf(repo: Repository, scope: HunkScope): PatchMode {
  repo.requireWorkTree();
  if (scope.action === 'stage') {
    if (scope.source === undefined && scope.staged === undefined && scope.worktree === undefined)
      return STAGING;
    throw fatal(
      'invalid-argument',
      'source, staged and worktree are for restoring hunks, not for staging them',
    );
  }
  const { source, ...places } = resolveTypedRestore(repo, scope);
  return restoring(source, checkedPlaces(places));
}

function withParts(hunk: PatchHunk): ListedHunk {
  const parts = splitHunk(hunk);
  return { ...hunk, parts: parts.length > 1 ? parts : [] };
}

function only(choices: readonly Choice[]): PathFilter {
  const paths = new Set(choices.map(({ path }) => path));
  return {
    matches: (path) => paths.has(path),
    mayMatchUnder: (directory) => choices.some(({ path }) => isWithin(directory, path)),
  };
}
