import { dirname } from '../primitives/path.ts';
import { NO_STAMP, type Index, type IndexEntry } from '../repository/index/index.ts';
import type { Repository } from '../repository/repository.ts';
import { isSafePath, protectionOf } from '../repository/work-tree/safe-path.ts';
import { Mode, sameVersion } from '../repository/objects/tree.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { locateBlobs, promisedFiles, type Blobs } from './blobs.ts';
import { FileWriter } from './file-writer.ts';
import type { Change, Move, Plan } from './plan.ts';
import { invalidPaths, warnOfSparseExceptions, wouldLoseWork, type Verb } from './refusals.ts';

const PROGRESS_STEP = 500;

/** Refuses a plan that has obstacles, and carries out any other. The caller then writes the index. */
export function applyPlan(repo: Repository, index: Index, plan: Plan, verb: Verb = 'checkout'): void {
  if (plan.obstacles.length > 0) throw wouldLoseWork(repo, plan.obstacles, verb);
  plan.newObjects?.forEach((deflated, oid) => repo.objects.writeLoose(oid, deflated));
  applyChanges(repo, index, plan.changes);
  warnOfSparseExceptions(repo, plan.sparseExceptions ?? []);
  for (const remark of plan.remarks ?? []) repo.invocation.warn(remark);
}

/**
 * The one writer of work trees. It makes the changes to the files and to `index`, having first made sure
 * that all of them can be made. Whatever is in the way of a file is destroyed: planners see to that.
 */
export function applyChanges(repo: Repository, index: Index, changes: readonly Change[]): void {
  repo.checkIndexUnlocked();
  checkPaths(repo, changes);
  const blobs = locateBlobs(repo, changes);
  const files = changes.some(({ file }) => file !== undefined) ? new FileWriter(repo, index) : undefined;
  for (const { path, file } of changes) {
    if (file === 'remove') files?.remove(path, index.stagesOf(path)[0]?.mode === Mode.gitlink);
    else if (file === 'prune') files?.prune(path);
  }
  files?.pruneDirectories();
  stage(index, changes);
  if (files !== undefined) writeFiles(repo, index, files, changes, blobs);
}

/** Renames files, and their entries in `index`. A file at a destination is replaced: the planner sees to that. */
export function applyMoves(repo: Repository, index: Index, moves: readonly Move[]): void {
  repo.checkIndexUnlocked();
  const before = new WorkTree(repo, index);
  const tracked = moves.flatMap(({ from, to }) => {
    const entry = index.get(from);
    return entry === undefined ? [] : { entry, to, isClean: before.stateOf(entry) === 'clean' };
  });
  const files = new FileWriter(repo, index);
  for (const move of moves) if (move.movesFile) files.move(move);

  const after = new WorkTree(repo, index);
  for (const { entry } of tracked) index.remove(entry.path);
  for (const { entry, to, isClean } of tracked) {
    // A rename changes a file's stamp. An edited file keeps the old one, so that its edit is still noticed.
    const stat = isClean ? after.lstat(to) : undefined;
    index.set({ ...entry, path: to, stamp: stat ? { ...stat.stamp } : entry.stamp });
  }
}

function stage(index: Index, changes: readonly Change[]): void {
  index.removeAll(changes.filter((change) => change.index === 'remove').map(({ path }) => path));
  const entries: IndexEntry[] = [];
  for (const { path, index: staged } of changes) {
    if (staged === undefined || staged === 'remove') continue;
    if ('conflict' in staged) {
      index.setConflict(path, staged.conflict);
      continue;
    }
    const { mode, oid, skipWorktree = false, intentToAdd = false } = staged;
    const old = index.get(path);
    const kept = sameVersion(old, staged) ? old : undefined;
    const stamp = kept?.stamp ?? NO_STAMP;
    const assumeUnchanged = kept?.assumeUnchanged ?? false;
    entries.push({ path, mode, oid, stage: 0, stamp, assumeUnchanged, skipWorktree, intentToAdd });
  }
  index.setAll(entries);
}

function writeFiles(
  repo: Repository,
  index: Index,
  files: FileWriter,
  changes: readonly Change[],
  blobs: Blobs,
): void {
  const total = changes.filter(({ file }) => typeof file === 'object').length;
  // A file that is converted cannot wait for its blob. Which ones are is known only with the new attributes.
  const converted = promisedFiles(changes, blobs).filter(({ path }) => files.converts(path));
  repo.objects.promised.need(converted.map(({ oid }) => oid));
  let loaded = 0;
  changes.forEach(({ path, file }, at) => {
    if (typeof file !== 'object') return;
    const stamp = files.write(path, file, blobs[at]);
    const entry = stamp && index.get(path);
    if (entry && 'oid' in file && sameVersion(entry, file)) index.set({ ...entry, stamp });
    if (++loaded % PROGRESS_STEP === 0 || loaded === total) {
      repo.invocation.progress({ phase: 'Updating files', loaded, total, unit: 'files' });
    }
  });
}

/** A tree from elsewhere may name `..` or `.git`, or hold one name twice to get a file written through a symlink. */
function checkPaths(repo: Repository, changes: readonly Change[]): void {
  const protection = protectionOf(repo.config);
  const written = new Set<string>();
  const unsafe: string[] = [];
  for (const { path, index, file } of changes) {
    const content = typeof file === 'object' ? file : index;
    if (typeof content !== 'object') continue;
    const mode = 'mode' in content ? content.mode : Mode.file;
    if (written.has(path) || !isSafePath(path, mode, protection)) unsafe.push(path);
    if (typeof file === 'object') written.add(path);
  }
  const checked = new Set(['', '/']);
  for (const path of written) {
    for (let above = dirname(path); !checked.has(above); above = dirname(above)) {
      checked.add(above);
      if (written.has(above) && !unsafe.includes(above)) unsafe.push(above);
    }
  }
  if (unsafe.length > 0) throw invalidPaths(unsafe);
}
