import { fatal, followedBy, refusal, type GitError } from '../../primitives/errors.ts';
import { clearBranchState } from '../../repository/state/operation-state.ts';
import type { Repository } from '../../repository/repository.ts';
import { keepAutostash, takeAutostash } from '../../repository/refs/stash-list.ts';
import { isRefusal } from '../combining/check-out.ts';
import type { Frontend } from '../combining/frontend.ts';
import { applyAutostash, type AutostashResult } from '../stash/autostash.ts';
import { ApplyRun } from './apply.ts';
import { editRemainingList, TODO } from './edit-list.ts';
import { removeState, type RebaseOutcome } from './finish.ts';
import { trackRefUpdates } from './ref-updates.ts';
import { resumeList } from './resume.ts';
import { resetFiles, Session, unstagedPaths } from './session.ts';
import { DETACHED, RebaseState } from './state.ts';
import { formatTodo } from './todo.ts';
import type { Oid } from '../../repository/objects/oid.ts';

export interface RebaseAbortOutcome {
  /** Where HEAD is again. */
  readonly commit: Oid;
  /** What became of the changes that were put aside, if any. */
  readonly autostash: AutostashResult | undefined;
}

/** What can be done with a rebase that has stopped. */
export class StoppedRebase {
  readonly state: RebaseState;

  constructor(private readonly repo: Repository) {
    repo.requireWorkTree();
    const state = RebaseState.find(repo);
    if (state === undefined) throw fatal('no-operation-in-progress', 'No rebase in progress?');
    this.state = state;
  }

  /** Why the rebase cannot go on yet, if there are conflicts or changes that have not been staged. */
  unstagedWork(): GitError | undefined {
    const paths = unstagedPaths(this.repo);
    if (paths.length === 0) return undefined;
    const code = this.repo.readIndex().unmergedPaths().length > 0 ? 'unmerged-paths' : 'would-lose-work';
    return refusal(code, 'You must edit all merge conflicts and then\nmark them as resolved using git add', {
      paths,
    });
  }

  continue(frontend: Frontend): Promise<RebaseOutcome> {
    const unstaged = this.unstagedWork();
    if (unstaged) throw unstaged;
    const session = this.session(frontend);
    return this.state.backend === 'merge' ? resumeList(session) : new ApplyRun(session).continue();
  }

  skip(frontend: Frontend): Promise<RebaseOutcome> {
    const session = this.session(frontend);
    this.discardFor(session.head.oid, 'could not discard worktree changes');
    return this.state.backend === 'merge' ? resumeList(session) : new ApplyRun(session).skip();
  }

  async abort(frontend: Frontend): Promise<RebaseAbortOutcome> {
    const { repo, state } = this;
    const session = this.session(frontend);
    const { headName, origHead } = session.settings;
    this.discardFor(origHead, `could not move back to ${origHead}`);
    const message = `${session.action('abort')}: returning to ${headName === DETACHED ? origHead : headName}`;
    repo.refs.update(headName === DETACHED ? 'HEAD' : headName, origHead, message);
    if (headName !== DETACHED) repo.refs.setSymbolic('HEAD', headName, message);
    session.files.remove('REBASE_HEAD');
    const autostash = await applyAutostash(repo, state.autostashFile);
    removeState(repo, state);
    return { commit: origHead, autostash };
  }

  quit(): void {
    const { repo, state } = this;
    const autostash = takeAutostash(repo, state.autostashFile);
    if (autostash !== undefined) keepAutostash(repo, autostash);
    removeState(repo, state);
  }

  async editTodo(): Promise<void> {
    const { repo, state } = this;
    if (state.backend !== 'merge')
      throw fatal('invalid-argument', 'The --edit-todo action can only be used during interactive rebase.');
    const items = await editRemainingList(repo, state);
    trackRefUpdates(repo, state, items);
    state.write(TODO, formatTodo(repo, items));
  }

  private session(frontend: Frontend): Session {
    return new Session(this.repo, this.state, this.state.readSettings(), frontend);
  }

  private discardFor(commit: Oid, complaint: string): void {
    try {
      resetFiles(this.repo, commit);
    } catch (error) {
      throw isRefusal(error) ? followedBy(error, [`fatal: ${complaint}`], { exitCode: 128 }) : error;
    }
    clearBranchState(this.repo);
  }
}
