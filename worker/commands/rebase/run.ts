import { expectChangesOf } from '../../diff/expected-history.ts';
import { followedBy, refusal } from '../../primitives/errors.ts';
import { runProgram } from '../../repository/programs/programs.ts';
import { isRefusal } from '../combining/check-out.ts';
import { reopened } from '../combining/state-files.ts';
import { TODO } from './edit-list.ts';
import { finishRebase, stoppedOutcome, type RebaseOutcome } from './finish.ts';
import { PickStep } from './pick.ts';
import { noteRefUpdate } from './ref-updates.ts';
import { uncleanWorkTree, type RebaseStop, type Session } from './session.ts';
import { formatTodo, isFixup, isIdle, parseTodo, unusableTodo, type Todo } from './todo.ts';
import { labelHead, resetToLabel, startMerge } from './topology.ts';

const COMMAND_NOT_FOUND = 127;

/** Works through a to-do list, until it ends or a line stops the rebase. */
export class ListRun {
  /** The to-do file's text as this run last wrote it. */
  private written = '';

  constructor(
    private readonly session: Session,
    private items: readonly Todo[],
    /** How many lines have had their turn, and how many there are in all. */
    private readonly count: { done: number; total: number },
  ) {}

  async run(): Promise<RebaseOutcome> {
    const { session, count } = this;
    const { state, files } = session;
    state.writeLine('end', count.total);
    const picked = this.items.flatMap(({ commit }) => commit ?? []);
    expectChangesOf(session.repo, () => picked.map((oid) => session.repo.objects.readCommit(oid)));
    for (let item = this.items[0]; item !== undefined; item = this.items[0]) {
      session.repo.invocation.signal?.throwIfAborted();
      this.save(this.items.slice(1));
      state.append('done', formatTodo(session.repo, [item]));
      if (item.verb !== 'comment') await this.countStep();
      state.remove('message', 'author-script', 'stopped-sha', 'amend');
      files.remove('MERGE_HEAD', 'AUTO_MERGE', 'REBASE_HEAD');
      const stop = await this.carryOut(item);
      if (stop !== undefined) return stoppedOutcome(session, stop);
      this.rereadList();
    }
    return finishRebase(session);
  }

  private async countStep(): Promise<void> {
    const { repo, state, frontend } = this.session;
    this.count.done++;
    const { done, total } = this.count;
    state.writeLine('msgnum', done);
    repo.invocation.progress({ phase: 'Rebasing', loaded: done, total, unit: 'commits' });
    await frontend.tell({ kind: 'step', number: done, total });
  }

  private save(items: readonly Todo[]): void {
    this.items = items;
    this.written = formatTodo(this.session.repo, items);
    this.session.state.write(TODO, this.written);
  }

  /** Reads the to-do file again, since an `exec` command or an editor may have changed it. */
  private rereadList(): void {
    const { repo, state } = this.session;
    const text = state.read(TODO) ?? '';
    if (text === this.written) return;
    const { items, problems } = parseTodo(repo, text);
    if (problems.length > 0)
      throw unusableTodo([...problems, "please fix this using 'git rebase --edit-todo'."]);
    this.count.total += items.length - this.items.length;
    this.items = items;
  }

  /** Whether no `squash` or `fixup` follows the current line. */
  private get isFinal(): boolean {
    return !isFixup(this.items.find((item) => !isIdle(item)));
  }

  private async carryOut(item: Todo): Promise<RebaseStop | undefined> {
    const { session } = this;
    const { verb, text } = item;
    if (isIdle(item)) return undefined;
    if (verb === 'break') return { reason: 'break', commit: undefined, text, conflicts: [], messages: [] };
    if (verb === 'exec') return this.execute(item);
    if (verb === 'update-ref') {
      noteRefUpdate(session.state, text, session.head.oid);
      return undefined;
    }
    if (verb === 'label' || verb === 'reset') {
      const step = verb === 'label' ? labelHead : resetToLabel;
      await this.rescheduleIfRefused(item, () => step(session, text));
      return undefined;
    }
    if (verb === 'merge') {
      const merge = await this.rescheduleIfRefused(item, () => startMerge(session, item));
      const stop = await merge.conclude();
      if (item.commit !== undefined) session.noteRewritten(item.commit, this.isFinal);
      return stop;
    }
    const step = new PickStep(session, item, this.isFinal);
    return this.rescheduleIfRefused(
      item,
      () => step.run(),
      () => step.isUntouched,
    );
  }

  /**
   * Runs a line's step. If that is refused before it has changed anything, the line goes back on top of the
   * list.
   */
  private async rescheduleIfRefused<T>(
    item: Todo,
    step: () => T | Promise<T>,
    isUntouched = (): boolean => true,
  ): Promise<T> {
    const { session } = this;
    try {
      return await step();
    } catch (error) {
      if (!isRefusal(error) || !isUntouched()) throw error;
      this.save([item, ...this.items]);
      if (item.commit !== undefined) session.files.writeLine('REBASE_HEAD', item.commit);
      const line = formatTodo(session.repo, [item], true);
      const hint = `This line is still to do:\n  ${line}Clear its way, or change it with \`git rebase --edit-todo\`. Then run \`git rebase --continue\`.`;
      throw followedBy(error, [], { hint, advice: undefined, exitCode: 1 });
    }
  }

  private async execute(item: Todo): Promise<RebaseStop | undefined> {
    const { session } = this;
    const { text } = item;
    await session.frontend.tell({ kind: 'executing', command: text });
    const { exitCode } = await this.rescheduleIfRefused(item, async () => {
      const result = await runProgram(session.repo, text, [], { shell: true, output: 'terminal' });
      if (result === undefined)
        throw refusal('unsupported', `cannot run '${text}', as no program can start here`);
      return result;
    });
    session.repo = reopened(session.repo);
    const unclean = uncleanWorkTree(session.repo);
    if (exitCode === 0 && unclean === undefined) return undefined;
    const { invocation } = session.repo;
    for (const problem of unclean?.message.split('\n') ?? []) invocation.warn(problem, 'error');
    const changes = `\n${exitCode === 0 ? 'but left' : 'and made'} changes to the index and/or the working tree`;
    invocation.warn(`execution ${exitCode === 0 ? 'succeeded' : 'failed'}: ${text}${unclean ? changes : ''}`);
    this.rereadList();
    if (session.settings.rescheduleFailedExec) this.save([item, ...this.items]);
    return {
      reason: 'exec',
      commit: undefined,
      text,
      conflicts: [],
      messages: [],
      exitCode: exitCode === 0 || exitCode === COMMAND_NOT_FOUND ? 1 : exitCode,
    };
  }
}
