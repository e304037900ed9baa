import { fileChangesOf, type Change } from '../checkout/plan.ts';
import { applyChanges } from '../checkout/writer.ts';
import type { Differ } from '../diff/differ.ts';
import type { FilePair } from '../diff/pairs.ts';
import type { DiffAlgorithm, Edit } from '../libgit2/diff.ts';
import { linesOf } from '../libgit2/hunks.ts';
import { defined, fatal, refusal } from '../primitives/errors.ts';
import { leadingDirectories } from '../primitives/path.ts';
import { encodeText } from '../primitives/text.ts';
import type { Index } from '../repository/index/index.ts';
import { byPath } from '../repository/objects/tree-walk.ts';
import type { Repository } from '../repository/repository.ts';
import { WorkTree } from '../repository/work-tree/work-tree.ts';
import { checkRoomInIndex } from './buffer.ts';
import { differFor } from './diff/diffed-file.ts';
import type { ApplyHunksOutcome } from './hunk.ts';
import { mixLines } from './line/mix.ts';
import { pairsToChooseFrom, type ChosenLines, type LineAction, type LinesToStage } from './line/sides.ts';
import { writeObject } from '../repository/objects/write.ts';

export interface LineOptions {
  readonly files: readonly ChosenLines[];
  /** The algorithm that the lines were listed with, if one was given. */
  readonly algorithm?: DiffAlgorithm;
}

export interface StageLinesOptions extends LineOptions {
  readonly files: readonly LinesToStage[];
}

export function stageLines(repo: Repository, options: StageLinesOptions): Promise<ApplyHunksOutcome> {
  return applyLines(repo, 'stage', options);
}

export function unstageLines(repo: Repository, options: LineOptions): Promise<ApplyHunksOutcome> {
  return applyLines(repo, 'unstage', options);
}

export function discardLines(repo: Repository, options: LineOptions): Promise<ApplyHunksOutcome> {
  return applyLines(repo, 'discard', options);
}

async function applyLines(
  repo: Repository,
  action: LineAction,
  options: StageLinesOptions,
): Promise<ApplyHunksOutcome> {
  repo.requireWorkTree();
  repo.checkIndexUnlocked();
  const files = options.files.filter(({ added = [], removed = [] }) => added.length + removed.length > 0);
  const twice = files.toSorted(byPath).find(({ path }, at, sorted) => sorted[at + 1]?.path === path);
  if (twice) throw fatal('invalid-argument', `'${twice.path}' is given twice`, { paths: [twice.path] });
  const index = repo.readIndex();
  const pairs = pairsToChooseFrom(repo, index, action, files);
  const differ = differFor(repo, options);
  await differ.prepare(pairs);

  const changes = pairs.map((pair, at) => {
    const bytes = resultOf(differ, pair, defined(files[at]), action);
    return changeFor(repo, index, action, pair, bytes);
  });
  applyChanges(repo, index, changes.sort(byPath));
  const staged = changes.filter((change) => change.index !== undefined).map(({ path }) => path);
  if (staged.length > 0) repo.writeIndex(index);
  return { files: fileChangesOf(changes), staged };
}

/** Staging makes the chosen changes to the old version. Taking them back is making all the others. */
function resultOf(differ: Differ, pair: FilePair, chosen: ChosenLines, action: LineAction): Uint8Array {
  const { path } = pair;
  const texts = differ.textsOf(pair);
  if (texts.binary)
    throw fatal('invalid-argument', `'${path}' is binary, and has no lines`, { paths: [path] });
  const edits = differ.edits(texts);
  const removed = checkedLines(path, 'removed', chosen, edits);
  const added = checkedLines(path, 'added', chosen, edits);
  const takesChosen = action === 'stage';
  const text = mixLines(linesOf(texts.before), linesOf(texts.after), edits, {
    removes: (line) => removed.has(line) === takesChosen,
    adds: (line) => added.has(line) === takesChosen,
  });
  return encodeText(text);
}

function checkedLines(
  path: string,
  side: 'added' | 'removed',
  chosen: ChosenLines,
  edits: readonly Edit[],
): Set<number> {
  const changed = new Set<number>();
  for (const edit of edits) {
    const start = side === 'added' ? edit.newStart : edit.oldStart;
    const count = side === 'added' ? edit.newCount : edit.oldCount;
    for (let line = start + 1; line <= start + count; line++) changed.add(line);
  }
  const stray = chosen[side]?.find((line) => !changed.has(line));
  if (stray === undefined) return new Set(chosen[side]);
  throw fatal('invalid-argument', `line ${stray} of '${path}' is not among those that were ${side}`, {
    paths: [path],
    hint: 'Lines count from 1: `removed` in the old version, and `added` in the new one.',
  });
}

/** A file keeps its mode. It goes if no line is left, and the version that it moves towards has no file. */
function changeFor(
  repo: Repository,
  index: Index,
  action: LineAction,
  pair: FilePair,
  bytes: Uint8Array,
): Change {
  const { path, before, after } = pair;
  const current = action === 'stage' ? before : after;
  const goal = action === 'stage' ? after : before;
  const { mode } = defined(current ?? goal);
  const isGone = goal === undefined && bytes.length === 0;
  if (action === 'discard') {
    if (current === undefined) checkRoomInWorkTree(new WorkTree(repo, index), path);
    return { path, file: isGone ? 'remove' : { mode, bytes } };
  }
  if (isGone) return { path, index: 'remove' };
  checkRoomInIndex(index, path);
  const skipWorktree = index.get(path)?.skipWorktree;
  return { path, index: { mode, oid: writeObject(repo.objects, 'blob', bytes), skipWorktree } };
}

/** A deleted file cannot come back if another has taken the place of its directory. */
function checkRoomInWorkTree(workTree: WorkTree, path: string): void {
  const isFile = (parent: string): boolean => (workTree.lstat(parent)?.type ?? 'directory') !== 'directory';
  const rival = leadingDirectories(path).find(isFile);
  if (rival === undefined) return;
  throw refusal('would-lose-work', `'${rival}' stands where '${path}' needs a directory`, { paths: [rival] });
}
