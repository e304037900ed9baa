import { defined } from '../../primitives/errors.ts';
import { committer } from '../../repository/commits/identity.ts';
import { writeCommit } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { clearMergeState } from '../../repository/state/operation-state.ts';
import { runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { checkOutTree, isRefusal, stagedPaths } from '../combining/check-out.ts';
import { conflictNote } from '../combining/conflict-note.ts';
import type { Listener } from '../combining/events.ts';
import { reopened, StateFiles } from '../combining/state-files.ts';
import type { MergeStrategy } from '../combining/strategies.ts';
import type { MergeOptions, MergeOutcome } from './options.ts';
import { recordReset } from '../reset.ts';
import { applyAutostash, createAutostash } from '../stash/autostash.ts';
import { mergeByBestStrategy, STRATEGY_FAILED, type Landed, type MergeRequest } from './choose.ts';
import { finalMessage, writeMergeState } from './conclude.ts';
import type { MergeHead } from './heads.ts';
import { mergeMessage, squashMessage } from './message.ts';

export const AUTOSTASH = 'MERGE_AUTOSTASH';

// The argument of the `post-merge` hook.
const WAS_SQUASH = '1';
const WAS_NOT_SQUASH = '0';

/** A merge that nothing has refused so far, from the first change to the work tree to its conclusion. */
export class MergeRun {
  private readonly action: string;
  private readonly files: StateFiles;

  constructor(
    private readonly repo: Repository,
    private readonly head: Oid,
    private readonly heads: readonly MergeHead[],
    private readonly options: MergeOptions,
    private readonly tell: Listener,
  ) {
    this.action =
      repo.invocation.env.GIT_REFLOG_ACTION ?? ['merge', ...heads.map(({ name }) => name)].join(' ');
    this.files = new StateFiles(repo);
  }

  outcome(status: MergeOutcome['status'], details: Partial<MergeOutcome> = {}): MergeOutcome {
    return {
      status,
      previous: this.head,
      commit: this.head,
      conflicts: [],
      messages: [],
      files: [],
      ...details,
    };
  }

  async fastForward(): Promise<MergeOutcome> {
    const { repo, head, options } = this;
    const { commit } = defined(this.heads[0]);
    await this.tell({ kind: 'fast-forwarding', from: head, to: commit });
    const files = await this.withChangesAside(() =>
      checkOutTree(repo, repo.objects.treeOf(head), repo.objects.treeOf(commit), options),
    );
    const summary = `Fast-forward${options.message === undefined ? '' : ' (no commit created; -m option ignored)'}`;
    const autostash = await this.finish(commit, summary);
    if (options.conclude === 'squash') return this.outcome('uncommitted', { files, autostash });
    return this.outcome('fast-forwarded', { commit, files, autostash });
  }

  /** `reachesHead` is whether one of the merged commits has HEAD as an ancestor. */
  async merge(strategies: readonly MergeStrategy[], reachesHead: boolean): Promise<MergeOutcome> {
    const { repo, head, heads, options } = this;
    const { conclude = 'commit', strategyOptions } = options;
    // Fail for want of an identity before the work tree is changed.
    committer(repo);
    const keepsAllParents = options.fastForward === 'never';
    const pending = { heads, message: mergeMessage(repo, head, heads, options), keepsAllParents };
    const request = { head, others: heads, strategies, strategyOptions, commits: conclude === 'commit' };
    const { tree, clean, summary, files, messages, ...merged } = await this.withChangesAside(() =>
      this.runStrategies(request),
    );
    const conflicts = [...merged.conflicts.keys()];

    if (clean && conclude === 'commit') {
      const message = await finalMessage(repo, pending, options);
      const parents = [
        ...(reachesHead && !keepsAllParents ? [] : [head]),
        ...heads.map(({ commit }) => commit),
      ];
      const commit = (await writeCommit(repo, { tree, parents, message, sign: options.sign })).oid;
      return this.outcome('merged', {
        commit,
        files,
        messages,
        autostash: await this.finish(commit, summary),
      });
    }
    if (conclude === 'squash') {
      await this.squash();
      await runHook(repo, 'post-merge', [WAS_SQUASH]);
    } else {
      writeMergeState(repo, pending);
    }
    if (!clean) this.files.append('MERGE_MSG', conflictNote(repo, conflicts, options.cleanup));
    return this.outcome(clean ? 'uncommitted' : 'conflicted', { conflicts, files, messages });
  }

  /**
   * Merges by the best strategy. When a strategy fails while changes are staged, git leaves a reset in the
   * reflog. So does this, so that `HEAD@{1}` means the same in both.
   */
  private async runStrategies(request: MergeRequest): Promise<Landed> {
    const { repo, head } = this;
    try {
      return await mergeByBestStrategy(repo, request, this.tell);
    } catch (error) {
      const hasFailed = isRefusal(error) && error.exitCode === STRATEGY_FAILED;
      if (!hasFailed) throw error;
      const index = repo.readIndex();
      if (stagedPaths(repo, index, repo.objects.treeOf(head)).length === 0) throw error;
      recordReset(reopened(repo, { GIT_REFLOG_ACTION: this.action }), head);
      index.resolveUndo.clear();
      repo.writeIndex(index);
      throw error;
    }
  }

  /**
   * Runs a step after autostashing, if that is asked for. If the step is refused, the changes are brought back.
   */
  private async withChangesAside<T>(step: () => T | Promise<T>): Promise<T> {
    const { repo, options } = this;
    if (options.autostash ?? repo.config.bool('merge.autoStash'))
      await createAutostash(repo, AUTOSTASH, this.tell);
    try {
      return await step();
    } catch (error) {
      if (isRefusal(error)) await applyAutostash(repo, AUTOSTASH);
      throw error;
    }
  }

  private async squash(): Promise<void> {
    await this.tell({ kind: 'squashed' });
    this.files.write('SQUASH_MSG', squashMessage(this.repo, this.head, this.heads));
  }

  private async finish(commit: Oid, summary: string): Promise<MergeOutcome['autostash']> {
    const { repo, head, tell } = this;
    const squashes = this.options.conclude === 'squash';
    await tell({ kind: 'merge-made', summary });
    if (squashes) await this.squash();
    else repo.refs.update('HEAD', commit, `${this.action}: ${summary}`);
    await tell({ kind: 'brought-in', from: head, to: commit });
    await runHook(repo, 'post-merge', [squashes ? WAS_SQUASH : WAS_NOT_SQUASH], {
      env: { GIT_REFLOG_ACTION: this.action },
    });
    const autostash = await applyAutostash(reopened(repo), AUTOSTASH);
    clearMergeState(repo);
    return autostash;
  }
}
