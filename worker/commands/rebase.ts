import { fatal } from '../primitives/errors.ts';
import { subjectOf } from '../repository/objects/commit.ts';
import { stripSpace } from '../repository/commits/message.ts';
import { writeUnsignedCommit } from '../repository/commits/new-commit.ts';
import type { Repository } from '../repository/repository.ts';
import { headless } from './combining/frontend.ts';
import { lookUpCommit } from './commit/situation.ts';
import type { RebaseOutcome } from './rebase/finish.ts';
import { findRange } from './rebase/range.ts';
import { firstList, RebaseStart, type RebasePlanOptions, type RebaseStartOptions } from './rebase/start.ts';
import { StoppedRebase, type RebaseAbortOutcome } from './rebase/stopped.ts';
import { formatTodo, NEW_MESSAGE, parseTodo, unusableTodo, type Todo, type Verb } from './rebase/todo.ts';

export type { RebaseOutcome } from './rebase/finish.ts';
export type { RebaseStop } from './rebase/session.ts';
export type { RebasePlanOptions } from './rebase/start.ts';
export type { RebaseAbortOutcome } from './rebase/stopped.ts';

/** One line of a to-do list. */
export interface RebaseStep {
  readonly action: Exclude<Verb, 'noop'>;
  /** The commit to make again. For `merge`, the one whose message is taken. */
  readonly commit?: string | undefined;
  /** The rest of the line: a label, a ref or a command. After a commit, its subject, which is only for show. */
  readonly text?: string;
  /** For `fixup`, whether its commit's message replaces the earlier one, as with `fixup -C`. */
  readonly replacesMessage?: boolean;
  /** The message that the commit has after this step. With it, `reword` and `squash` need no editor. */
  readonly message?: string;
}

export interface RebaseOptions extends RebaseStartOptions {
  /** The to-do list, in place of the usual one. A commit that it does not name is left out. */
  readonly steps?: readonly RebaseStep[];
}

/** Makes a branch's commits again on a new base. It stops at the first that conflicts, or where a step says so. */
export async function rebase(repo: Repository, options: RebaseOptions = {}): Promise<RebaseOutcome> {
  const chosen = options.steps && checkedSteps(repo, options.steps);
  const isRevised = chosen !== undefined || options.autosquash;
  const revise = isRevised ? (items: readonly Todo[]): readonly Todo[] => chosen ?? items : undefined;
  return new RebaseStart(repo, { ...options, revise }, headless).run();
}

/** The steps that a rebase would take. Change them, and pass them to it as `steps`. */
export async function planRebase(repo: Repository, options: RebasePlanOptions = {}): Promise<RebaseStep[]> {
  const items = await firstList(repo, findRange(repo, options), options);
  return items.flatMap(({ verb, commit, text, flag }) => {
    if (verb === 'comment' || verb === 'noop') return [];
    return { action: verb, commit, text, ...(verb === 'fixup' && flag && { replacesMessage: true }) };
  });
}

/** Commits the resolved and staged conflicts, and goes on. */
export async function continueRebase(repo: Repository): Promise<RebaseOutcome> {
  return new StoppedRebase(repo).continue(headless);
}

/** Leaves out the commit that has stopped, and goes on. */
export async function skipRebase(repo: Repository): Promise<RebaseOutcome> {
  return new StoppedRebase(repo).skip(headless);
}

/** Goes back to the branch as it was before the rebase. */
export async function abortRebase(repo: Repository): Promise<RebaseAbortOutcome> {
  return new StoppedRebase(repo).abort(headless);
}

/** Forgets the rebase, and leaves HEAD, the index and the work tree as they are. */
export function quitRebase(repo: Repository): void {
  new StoppedRebase(repo).quit();
}

function checkedSteps(repo: Repository, steps: readonly RebaseStep[]): Todo[] {
  const lines = steps.flatMap((step) => linesOf(repo, step));
  const { items, problems } = parseTodo(repo, formatTodo(repo, lines), false);
  if (problems.length > 0) throw unusableTodo(problems);
  return items;
}

/**
 * The to-do lines for a step. A new message becomes an empty commit on a `fixup -C` line of its own. That way
 * it outlasts a stop, and git itself can go on with the list.
 */
function linesOf(
  repo: Repository,
  { action, commit, text = '', replacesMessage, message }: RebaseStep,
): Todo[] {
  if (/[\r\n]/.test(text)) throw fatal('invalid-argument', `the text of a '${action}' step must be one line`);
  const original = commit === undefined ? undefined : lookUpCommit(repo, commit);
  const flag = (action === 'merge' && original) || replacesMessage ? '-C' : undefined;
  const line: Todo = { verb: action, flag, commit: original?.oid, text };
  if (message === undefined || original === undefined || action === 'drop') return [line];
  if (stripSpace(message) === '') throw fatal('empty-message', `the new message for ${commit} is empty`);
  const carrier = writeUnsignedCommit(repo, {
    tree: original.tree,
    parents: [original.oid],
    message: stripSpace(message),
  });
  // The next line brings the message, so this one must not ask for it.
  let verb = action;
  if (action === 'reword') verb = 'pick';
  if (action === 'squash') verb = 'fixup';
  return [
    { ...line, verb },
    { verb: 'fixup', flag: '-C', commit: carrier.oid, text: NEW_MESSAGE + subjectOf(message) },
  ];
}
