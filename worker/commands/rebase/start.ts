import { defined, fatal, followedBy, refusal } from '../../primitives/errors.ts';
import { subjectOf, type Commit } from '../../repository/objects/commit.ts';
import { commentCharOf, stripSpace } from '../../repository/commits/message.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { checkOutTree, isRefusal, refusalOf } from '../combining/check-out.ts';
import type { Frontend } from '../combining/frontend.ts';
import { StateFiles } from '../combining/state-files.ts';
import { tuningOf } from '../combining/strategies.ts';
import { applyAutostash, createAutostash } from '../stash/autostash.ts';
import { ApplyRun } from './apply.ts';
import { checkedList, editList, writeFirstList } from './edit-list.ts';
import { finishRebase, type RebaseOutcome } from './finish.ts';
import { listWithMerges } from './list-merges.ts';
import {
  autosquashed,
  listCandidates,
  pickOf,
  withCommands,
  withRefUpdates,
  type ListOptions,
} from './list.ts';
import { findRange, isUpToDate, type Range, type RangeOptions } from './range.ts';
import { trackRefUpdates } from './ref-updates.ts';
import { ListRun } from './run.ts';
import { reflogAction, Session, uncleanWorkTree } from './session.ts';
import { DETACHED, RebaseState, type Backend, type ReplayOptions } from './state.ts';
import { formatTodo, isFixup, isIdle, type Todo } from './todo.ts';

/** Which commits are made again, and in what order. */
export interface RebasePlanOptions extends RangeOptions, ListOptions {
  /** Whether `fixup!`, `squash!` and `amend!` commits are folded into those that they are meant for. */
  readonly autosquash?: boolean;
  /** Whether other branches that are at the rebased commits move along. By default `rebase.updateRefs`. */
  readonly updateRefs?: boolean;
}

export interface RebaseStartOptions extends RebasePlanOptions, ReplayOptions {
  /** Whether the to-do list goes through the editor. */
  readonly interactive?: boolean;
  /** Whether even commits whose parent stays the same are made again. */
  readonly force?: boolean;
  /** Whether local changes are stashed first, and brought back afterwards. By default `rebase.autoStash`. */
  readonly autostash?: boolean;
  /** Whether the `pre-rebase` hook runs, where hooks can. It does by default. */
  readonly verify?: boolean;
}

/** All that the command line can ask for. */
export interface RebaseRequest extends RebaseStartOptions {
  readonly backend?: Backend | undefined;
  /** Commands to run after each commit. */
  readonly exec?: readonly string[];
  readonly rescheduleFailedExec?: boolean | undefined;
  readonly quiet?: boolean | undefined;
  readonly verbose?: boolean | undefined;
  /**
   * Turns the usual to-do list into the one to carry out. With it, even a branch that is up to date is rebased.
   */
  readonly revise?: ((items: readonly Todo[]) => readonly Todo[]) | undefined;
}

/** The list that a rebase starts out with. */
export async function firstList(
  repo: Repository,
  range: Range,
  request: RebaseRequest,
  describe = subjectOfCommit,
): Promise<Todo[]> {
  const { merges = 'drop', reapplyCherryPicks = request.keepBase, exec = [] } = request;
  const candidates = await listCandidates(repo, range, { ...request, reapplyCherryPicks });
  const skipped =
    request.quiet || request.backend === 'apply' ? [] : candidates.filter(({ isUpstream }) => isUpstream);
  for (const { commit } of skipped)
    repo.invocation.warn(`skipped previously applied commit ${repo.abbreviate(commit.oid)}`);
  if (skipped.length > 0 && (repo.config.bool('advice.skippedCherryPicks') ?? true))
    repo.invocation.warn({ kind: 'commits-skipped' });

  let items =
    merges === 'drop'
      ? candidates.flatMap(({ commit, picked }) => (picked ? pickOf(repo, commit, describe) : []))
      : listWithMerges(repo, range, candidates, describe, merges === 'cousins');
  if (items.length === 0) items = [{ verb: 'noop', text: '' }];
  if (request.updateRefs ?? repo.config.bool('rebase.updateRefs'))
    items = withRefUpdates(repo, items, range.headName);
  return withCommands(request.autosquash ? autosquashed(repo, items) : items, exec);
}

const subjectOfCommit = ({ message }: Commit): string => subjectOf(message);

/** Takes a rebase from its checks to where HEAD is at the new base, and sets it going. */
export class RebaseStart {
  readonly range: Range;
  private readonly state: RebaseState;

  constructor(
    private readonly repo: Repository,
    private readonly request: RebaseRequest,
    private readonly frontend: Frontend,
  ) {
    repo.requireWorkTree();
    const running = RebaseState.find(repo);
    if (running !== undefined) {
      throw fatal('operation-in-progress', `It seems that there is already a ${running.folder} directory`, {
        hint: 'A rebase is under way. Go on with `git rebase --continue` or `--skip`, or end it with `--abort` or `--quit`.',
      });
    }
    // Refuse an unknown strategy option before anything is changed.
    tuningOf(request);
    this.state = new RebaseState(repo, request.backend ?? 'merge');
    this.range = findRange(repo, request);
  }

  async run(): Promise<RebaseOutcome> {
    const { repo, request, state } = this;
    let proceed: () => Promise<RebaseOutcome>;
    try {
      if (request.autostash ?? repo.config.bool('rebase.autoStash'))
        await createAutostash(repo, state.autostashFile, this.frontend.tell);
      proceed = await this.prepare();
    } catch (error) {
      if (isRefusal(error)) await this.callOff();
      throw error;
    }
    return proceed();
  }

  /** Brings back any autostashed changes, and removes the state of a rebase that never began. */
  private async callOff(): Promise<RebaseOutcome['autostash']> {
    const autostash = await applyAutostash(this.repo, this.state.autostashFile);
    this.state.removeAll();
    return autostash;
  }

  /**
   * Does all that comes before the first pick, and gives a function that does the rest. If it throws, no rebase
   * has begun.
   */
  private async prepare(): Promise<() => Promise<RebaseOutcome>> {
    const { repo, request, range, state, frontend } = this;
    const unclean = uncleanWorkTree(repo);
    if (unclean) throw followedBy(unclean, ['error: Please commit or stash them.']);
    const session = this.openSession();
    if (!request.interactive && !request.revise && !request.exec?.length && isUpToDate(repo, range)) {
      if (session.mayFastForward && request.branch !== undefined) await this.switchToBranch();
      await frontend.tell({ kind: 'up-to-date', name: range.branchName, forced: !session.mayFastForward });
      if (session.mayFastForward) return () => this.leaveAsItIs();
    }
    const hookArguments = [range.upstreamName, ...(request.branch === undefined ? [] : [request.branch])];
    if ((request.verify ?? true) && (await runHook(repo, 'pre-rebase', hookArguments)) !== 0)
      throw fatal('program-failed', 'The pre-rebase hook refused to rebase.');
    await frontend.tell({ kind: 'rebasing-onto', base: range.base, onto: range.onto });
    state.saveSettings(session.settings);
    if (range.isNewRoot) state.writeLine('squash-onto', range.onto);
    return state.backend === 'merge' ? this.prepareList(session) : this.prepareApply(session);
  }

  private openSession(): Session {
    const { repo, request, range } = this;
    const emptyUnlessAsking = request.exec?.length ? 'keep' : 'drop';
    const settings = {
      ...request,
      ...range,
      empty: request.empty ?? (request.interactive ? 'stop' : emptyUnlessAsking),
      strategy:
        request.strategy ??
        (request.strategyOptions?.length && request.backend !== 'apply' ? 'ort' : undefined),
      rescheduleFailedExec: request.rescheduleFailedExec ?? repo.config.bool('rebase.rescheduleFailedExec'),
    } as const;
    return new Session(repo, this.state, settings, this.frontend, request.force);
  }

  private async leaveAsItIs(): Promise<RebaseOutcome> {
    new StateFiles(this.repo).remove('REBASE_HEAD', 'AUTO_MERGE');
    return {
      status: 'up-to-date',
      commit: this.range.origHead,
      rewritten: [],
      autostash: await this.callOff(),
    };
  }

  private async prepareList(session: Session): Promise<() => Promise<RebaseOutcome>> {
    const { repo, request, range, state } = this;
    let items: readonly Todo[] = await firstList(repo, range, request, this.frontend.describe);
    items = request.revise?.(items) ?? items;
    writeFirstList(repo, state, range, items);
    const text = request.interactive
      ? await editList(repo, state)
      : stripSpace(formatTodo(repo, items), commentCharOf(repo.config));
    if (text === '') throw refusal('nothing-to-commit', 'nothing to do');
    const faulty = await refusalOf(() => {
      items = checkedList(repo, state, text);
    });
    if (faulty) {
      // The list is a person's work, so the rebase begins and lets them mend it.
      await this.detachAt(range.onto);
      return () => Promise.reject(faulty);
    }
    trackRefUpdates(repo, state, items);
    const { base, count } = session.mayFastForward
      ? this.unchangedStart(items)
      : { base: range.onto, count: 0 };
    await this.detachAt(base);
    const rest = items.slice(count);
    if (count > 0) state.write('done', formatTodo(repo, items.slice(0, count)));
    if (count > 0 && isFixup(rest.find((item) => !isIdle(item)))) session.noteRewritten(base, false);
    return () => new ListRun(session, rest, { done: count, total: items.length }).run();
  }

  /**
   * Counts the picks at the start of a list that would remake their commits unchanged. `base` is the last such
   * commit.
   */
  private unchangedStart(items: readonly Todo[]): { base: Oid; count: number } {
    let base = this.range.onto;
    for (const [position, item] of items.entries()) {
      if (isIdle(item)) continue;
      if (item.verb !== 'pick') return { base, count: position };
      const commit = this.repo.objects.readCommit(defined(item.commit));
      const isChildOfBase = commit.parents.length === 1 && commit.parents[0] === base;
      if (!isChildOfBase) return { base, count: position };
      base = commit.oid;
    }
    return { base, count: items.length };
  }

  private async prepareApply(session: Session): Promise<() => Promise<RebaseOutcome>> {
    const { repo, request, range, frontend } = this;
    const candidates = await listCandidates(repo, range, {
      keepEmpty: false,
      reapplyCherryPicks: request.keepBase,
    });
    await frontend.tell({
      kind: 'applying',
      text: 'First, rewinding head to replay your work on top of it...',
    });
    await this.detachAt(range.onto);
    if (range.base !== range.origHead)
      return () =>
        new ApplyRun(session).start(candidates.flatMap(({ commit, picked }) => (picked ? commit : [])));
    await frontend.tell({
      kind: 'strategy',
      text: `Fast-forwarded ${range.branchName} to ${range.ontoName}.`,
    });
    return () => finishRebase(session);
  }

  private async detachAt(commit: Oid): Promise<void> {
    const { repo, range } = this;
    await this.checkOut(commit, 'could not detach HEAD', () => {
      repo.refs.update('ORIG_HEAD', range.origHead, `${reflogAction(repo)}: updating ORIG_HEAD`);
      repo.refs.update('HEAD', commit, `${reflogAction(repo, 'start')}: checkout ${range.ontoName}`, {
        noDeref: true,
      });
    });
  }

  private async switchToBranch(): Promise<void> {
    const { repo } = this;
    const { headName, branchName, origHead } = this.range;
    const message = `${reflogAction(repo)}: checkout ${branchName}`;
    await this.checkOut(origHead, `could not switch to ${branchName}`, () => {
      if (headName === DETACHED) return repo.refs.update('HEAD', origHead, message, { noDeref: true });
      repo.refs.update(headName, origHead, message);
      repo.refs.setSymbolic('HEAD', headName, message);
    });
  }

  private async checkOut(commit: Oid, complaint: string, moveHead: () => void): Promise<void> {
    const { repo } = this;
    const from = repo.refs.resolve('HEAD');
    try {
      checkOutTree(repo, repo.objects.treeOf(from), repo.objects.treeOf(commit), { verb: 'checkout' });
    } catch (error) {
      throw isRefusal(error) ? followedBy(error, [`error: ${complaint}`], { exitCode: 1 }) : error;
    }
    moveHead();
    // The last argument tells the hook that a branch was checked out, not files.
    await runHook(repo, 'post-checkout', [from ?? ZERO_OID, commit, '1']);
  }
}
