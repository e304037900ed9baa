import { followedBy, refusal } from '../../primitives/errors.ts';
import { author } from '../../repository/commits/identity.ts';
import { isRefusal, stagedPaths } from '../combining/check-out.ts';
import { editedIfPossible } from '../combining/frontend.ts';
import { reopened } from '../combining/state-files.ts';
import { checkNoneMissing, TODO } from './edit-list.ts';
import type { RebaseOutcome } from './finish.ts';
import { ListRun } from './run.ts';
import type { Session } from './session.ts';
import { SquashChain } from './squash.ts';
import { countCommands, isFixup, isIdle, parseTodo, unusableTodo } from './todo.ts';

/** Commits what has been staged since the rebase stopped, and goes on with its list. */
export async function resumeList(session: Session): Promise<RebaseOutcome> {
  const { repo, state } = session;
  const { items, problems } = parseTodo(repo, state.read(TODO) ?? '', state.has('done'));
  if (problems.length > 0)
    throw unusableTodo([...problems, "please fix this using 'git rebase --edit-todo'."]);
  const done = countCommands(parseTodo(repo, state.read('done') ?? '').items);
  const total = done + countCommands(items);
  state.writeLine('end', total);
  if (state.has('dropped')) checkNoneMissing(repo, state, items);

  const isFinal = !isFixup(items.find((item) => !isIdle(item)));
  const staged = stagedPaths(repo, repo.readIndex(), session.head.tree);
  if (staged.length > 0) await commitStaged(session, staged);
  else await closeWithNothingStaged(session, isFinal);
  const stoppedAt = state.line('stopped-sha');
  if (stoppedAt !== undefined) session.noteRewritten(stoppedAt, isFinal);
  return new ListRun(session, items, { done, total }).run();
}

async function commitStaged(session: Session, paths: readonly string[]): Promise<void> {
  const { repo, state, head } = session;
  const amended = state.line('amend');
  const identity = state.readAuthor();
  const message = state.read('message');
  const hint =
    'Commit them, or add them to the last commit with `git commit --amend`. Then run `git rebase --continue`.';
  if (amended !== undefined && amended !== head.oid)
    throw refusal('would-lose-work', 'You have uncommitted changes in your working tree.', { paths, hint });
  try {
    if (identity === undefined || message === undefined)
      throw refusal('would-lose-work', 'you have staged changes in your working tree', { paths, hint });
    const amend = amended !== undefined;
    const options = { ...editedIfPossible(repo), message, amend, allowEmpty: true };
    await session.commit('continue', amend ? head.author : author(reopened(repo, identity)), options, false);
  } catch (error) {
    throw isRefusal(error)
      ? followedBy(error, ['error: could not commit staged changes.'], { exitCode: 1 })
      : error;
  }
  state.remove('amend', 'current-fixups');
}

/**
 * With nothing staged, the commit that stopped the rebase was either made by hand or skipped. If it was the
 * last of a chain of fixups, the chain's message still has to be settled.
 */
async function closeWithNothingStaged(session: Session, isFinal: boolean): Promise<void> {
  const { repo, state, files, head } = session;
  const chain = new SquashChain(repo, state);
  files.remove('CHERRY_PICK_HEAD', 'MERGE_MSG');
  if (chain.length === 0 || !state.has('amend')) return;
  const wasSkipped = state.line('amend') === head.oid && state.has('stopped-sha');
  if (wasSkipped) chain.dropLast(head);
  if (!isFinal) return;
  if (wasSkipped && chain.length > 0) {
    const editing = chain.hasSquash ? editedIfPossible(repo) : ({ edit: false, cleanup: 'strip' } as const);
    await session.commit('continue', head.author, { ...editing, amend: true, allowEmpty: true });
  }
  chain.clear();
}
