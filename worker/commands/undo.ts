import { fatal, GitError, refusal } from '../primitives/errors.ts';
import { relativePath } from '../primitives/path.ts';
import { joinLines } from '../primitives/text.ts';
import { findRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import { quotePath } from '../primitives/path-quoting.ts';
import { sameEffect } from '../repository/state/undoable.ts';
import type { History, HistoryEntry } from '../storage/history.ts';
import { inverse, replay } from '../storage/replay.ts';
import { TreeVolume } from '../storage/tree-volume.ts';
import { removeUnnoticed } from '../storage/unnoticed.ts';

export interface UndoOptions {
  /** `overwrite` goes on over later edits. That is then a command of its own, which can be undone. */
  readonly laterEdits?: 'refuse' | 'overwrite' | undefined;
}

/** A command that changed something. */
export interface PastCommand {
  /** Its words, such as `reset --hard`. */
  readonly label: string;
  /** When it ran, in milliseconds. */
  readonly time: number;
  /** `irreversible` is a push. Undo cannot go past one. */
  readonly state: 'done' | 'undone' | 'irreversible';
}

/** The history that a command sees: that of its repository, or else of all below the current directory. */
interface Scope {
  readonly volume: TreeVolume;
  readonly history: History;
  readonly entries: readonly HistoryEntry[];
  readonly top: string;
}

/** Takes back the last command, with every byte that it changed. */
export async function undo(invocation: Invocation, options: UndoOptions = {}): Promise<PastCommand> {
  const scope = scopeOf(invocation);
  const entry = scope.entries.findLast(({ undone }) => !undone);
  if (entry === undefined) throw refusal('nothing-to-undo', 'nothing to undo');
  if (entry.irreversible) {
    throw refusal('cannot-undo', `a push cannot be undone: ${entry.label}`, {
      hint: 'The remote has it now. To take the changes back there too, `git revert` them and push again.',
    });
  }
  return travel(scope, entry, 'undo', options);
}

/** Makes the changes of the command that was last undone again. */
export async function redo(invocation: Invocation, options: UndoOptions = {}): Promise<PastCommand> {
  const scope = scopeOf(invocation);
  const entry = scope.entries.find(({ undone }) => undone);
  if (entry === undefined) throw refusal('nothing-to-undo', 'nothing to redo');
  return travel(scope, entry, 'redo', options);
}

/** The commands that undo and redo know of, the newest first. */
export function listHistory(invocation: Invocation): PastCommand[] {
  return scopeOf(invocation).entries.map(toPastCommand).reverse();
}

/** Forgets the history, which frees the room that only it needed. */
export function clearHistory(invocation: Invocation): void {
  const { history, entries } = scopeOf(invocation);
  history.forget(entries);
}

async function travel(
  scope: Scope,
  entry: HistoryEntry,
  verb: 'undo' | 'redo',
  options: UndoOptions,
): Promise<PastCommand> {
  const { volume, history, top } = scope;
  const undone = verb === 'undo';
  const changes = await history.changesOf(entry);
  const steps = undone ? inverse(changes) : changes;
  // The objects that a partial clone has downloaded since it was made go with it.
  for (const { path, after } of steps)
    if (after === undefined && path.endsWith('/objects')) removeUnnoticed(volume, path);
  const overwritten = replay(volume, steps, sameEffect);
  if (overwritten.length === 0) {
    history.description = undefined;
    history.mark(entry, undone);
  } else if (options.laterEdits === 'overwrite') {
    // Undoing this brings back the edits together with the state that they were made in.
    history.description = { label: `${verb} --force (${entry.label})`, cwd: top };
    history.forget([entry]);
  } else {
    throw laterEdits(
      verb,
      entry,
      overwritten.map((path) => relativePath(top, path) || '.'),
    );
  }
  return toPastCommand({ ...entry, undone });
}

function laterEdits(verb: string, { label }: HistoryEntry, paths: string[]): GitError {
  const message = `cannot ${verb} '${label}', as that would overwrite later changes to`;
  return refusal('would-lose-work', `${message} ${paths.join(', ')}`, {
    paths,
    stderr: joinLines([`error: ${message}:`, ...paths.map((path) => `\t${quotePath(path, false)}`)]),
    hint: `\`git ${verb} --force\` goes ahead, and \`git undo\` then brings those changes back.`,
  });
}

function scopeOf(invocation: Invocation): Scope {
  const { volume } = invocation;
  if (!(volume instanceof TreeVolume) || volume.history === undefined) {
    throw fatal('unsupported', 'there is no undo history on a disk', {
      hint: "Only a browser's store keeps one. Here, `git reflog` shows where branches have been.",
    });
  }
  const [top, ...others] = directoriesOf(invocation);
  return { volume, history: volume.history, entries: volume.history.within([top, ...others]), top };
}

function directoriesOf(invocation: Invocation): [top: string, ...others: string[]] {
  try {
    const repo = findRepository(invocation);
    if (repo) return [repo.workTree ?? repo.commonDir, repo.commonDir];
  } catch (error) {
    // The command to be taken back may be the one that broke the repository, or removed this directory.
    if (!(error instanceof GitError)) throw error;
  }
  return [invocation.volume.realpath(invocation.cwd) ?? invocation.cwd];
}

function toPastCommand({ label, timeMs, irreversible, undone }: HistoryEntry): PastCommand {
  if (irreversible) return { label, time: timeMs, state: 'irreversible' };
  return { label, time: timeMs, state: undone ? 'undone' : 'done' };
}
