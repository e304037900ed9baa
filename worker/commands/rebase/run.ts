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
  private written = '';

  constructor(
    private readonly session: Session,
    private items: readonly Todo[],
    /** How many lines have had their turn, and how many there are in all. */
    private readonly count: { done: number; total: number },
  ) {}

  async run(): Promise<RebaseOutcome> {
    const { session, count } = this;
    const { state, files, frontend } = session;
    state.writeLine('end', count.total);
    for (let item; (item = this.items[0]) !== undefined;) {
      session.repo.invocation.signal?.throwIfAborted();
      this.save(this.items.slice(1));
      state.append('done', formatTodo(session.repo, [item]));
      if (item.verb !== 'comment') {
        state.writeLine('msgnum', ++count.done);
        session.repo.invocation.progress({
          phase: 'Rebasing',
          loaded: count.done,
          total: count.total,
          unit: 'commits',
        });
        await frontend.tell({ kind: 'step', number: count.done, total: count.total });
      }
      state.remove('message', 'author-script', 'stopped-sha', 'amend');
      files.remove('MERGE_HEAD', 'AUTO_MERGE', 'REBASE_HEAD');
      const stop = await this.carryOut(item);
      if (stop !== undefined) return stoppedOutcome(session, stop);
      this.catchUp();
    }
    return finishRebase(session);
  }

  private save(items: readonly Todo[]): void {
    this.items = items;
    this.written = formatTodo(this.session.repo, items);
    this.session.state.write(TODO, this.written);
  }

  /** A command or an editor may have changed the list. */
  private catchUp(): void {
    const { repo, state } = this.session;
    const text = state.read(TODO) ?? '';
    if (text === this.written) return;
    const { items, problems } = parseTodo(repo, text);
    if (problems.length > 0)
      throw unusableTodo([...problems, "please fix this using 'git rebase --edit-todo'."]);
    this.count.total += items.length - this.items.length;
    this.items = items;
  }

  private get isFinal(): boolean {
    return !isFixup(this.items.find((item) => !isIdle(item)));
  }

  private async carryOut(item: Todo): Promise<RebaseStop | undefined> {
    const { session } = this;
    const { verb, text } = item;
    if (isIdle(item)) return undefined;
    if (verb === 'break') return { reason: 'break', commit: undefined, text, conflicts: [], messages: [] };
    if (verb === 'exec') return this.execute(item);
    if (verb === 'update-ref') return void noteRefUpdate(session.state, text, session.head.oid);
    if (verb === 'label' || verb === 'reset')
      return void (await this.orLater(item, () =>
        (verb === 'label' ? labelHead : resetToLabel)(session, text),
      ));
    if (verb === 'merge') {
      const stop = await (await this.orLater(item, () => startMerge(session, item))).conclude();
      if (item.commit !== undefined) session.noteRewritten(item.commit, this.isFinal);
      return stop;
    }
    const step = new PickStep(session, item, this.isFinal);
    return this.orLater(
      item,
      () => step.run(),
      () => step.isUntouched,
    );
  }

  /** A line that is refused before it has changed anything goes back to the top of the list. */
  private async orLater<T>(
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
    const { exitCode } = await this.orLater(item, () => {
      const result = runProgram(session.repo, text, [], { shell: true, output: 'terminal' });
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
    this.catchUp();
    if (session.settings.rescheduleFailedExec) this.save([item, ...this.items]);
    return {
      reason: 'exec',
      commit: undefined,
      text,
      conflicts: [],
      messages: [],
      exitCode: exitCode === COMMAND_NOT_FOUND ? 1 : exitCode || 1,
    };
  }
}
