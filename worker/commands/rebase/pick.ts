import { defined, followedBy, refusal } from '../../primitives/errors.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { committer } from '../../repository/commits/identity.ts';
import { appendSignoff } from '../../repository/commits/trailers.ts';
import { cleanupMode } from '../../repository/commits/message.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { runHook } from '../../repository/programs/programs.ts';
import { encodeText } from '../../primitives/text.ts';
import { isRefusal, refusalOf } from '../combining/check-out.ts';
import { conflictNote } from '../combining/conflict-note.ts';
import { unheard } from '../combining/events.ts';
import { editedIfPossible } from '../combining/frontend.ts';
import {
  checkNothingStaged,
  commitPicked,
  fastForwardTo,
  firstLineOf,
  isEmptyCommit,
  mergeChange,
  messageOf,
  parentOf,
} from '../combining/pick.ts';
import type { RebaseStop, Session } from './session.ts';
import { SquashChain } from './squash.ts';
import { isFixup, NEW_MESSAGE, type Todo } from './todo.ts';
import { inCommitEncoding } from '../../repository/commits/new-commit.ts';
import { carryNotesOfAmend } from '../notes/rewrite.ts';

/** Carries out one line that makes a commit again: `pick`, `reword`, `edit`, `squash` or `fixup`. */
export class PickStep {
  /** True until the line changes something. A line that is refused before then is still to do. */
  isUntouched = true;
  private readonly commit: Commit;
  private readonly chain: SquashChain;

  /** `isFinal` is whether nothing more is to be squashed into the resulting commit. */
  constructor(
    private readonly session: Session,
    private readonly item: Todo,
    private readonly isFinal: boolean,
  ) {
    this.commit = inCommitEncoding(session.repo, session.repo.objects.readCommit(defined(item.commit)));
    this.chain = new SquashChain(session.repo, session.state);
  }

  async run(): Promise<RebaseStop | undefined> {
    const { session, item, commit } = this;
    if (this.isOrphanedMessage) return undefined;
    try {
      const stop = await this.apply();
      if (stop === undefined && item.verb === 'reword') await this.reword();
      if (stop === undefined && item.verb !== 'edit') {
        session.noteRewritten(commit.oid, this.isFinal);
        return undefined;
      }
      const isCommitted = stop === undefined || (item.verb === 'reword' && session.head.oid === commit.oid);
      this.noteStop(isCommitted);
      return stop ?? this.stop('edit');
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (this.isUntouched) session.noteStop(commit, messageOf(commit));
      else this.noteStop(item.verb === 'reword');
      throw followedBy(error, [`Could not apply ${session.repo.abbreviate(commit.oid)}... ${item.text}`], {
        exitCode: 1,
      });
    }
  }

  /**
   * Whether the line only carries a new message (see `NEW_MESSAGE`), for a commit that was dropped or skipped.
   */
  private get isOrphanedMessage(): boolean {
    const { session, item, commit, chain } = this;
    const [parent] = commit.parents;
    if (!item.text.startsWith(NEW_MESSAGE) || chain.length > 0 || parent === undefined) return false;
    return firstLineOf(session.head) !== firstLineOf(session.repo.objects.readCommit(parent));
  }

  private stop(reason: RebaseStop['reason'], details: Partial<RebaseStop> = {}): RebaseStop {
    return { reason, commit: this.commit.oid, text: this.item.text, conflicts: [], messages: [], ...details };
  }

  /**
   * Records a stop at this line. With `amends`, and for a fixup, whatever is staged when the rebase continues
   * is added to HEAD's commit, and does not become a new one.
   */
  private noteStop(amends: boolean): void {
    const { session, item, commit, chain } = this;
    if (amends || isFixup(item)) session.state.writeLine('amend', session.head.oid);
    if (isFixup(item)) {
      session.state.write('message', chain.message);
      session.files.write('MERGE_MSG', chain.message);
    }
    session.noteStop(commit, messageOf(commit));
  }

  private async apply(): Promise<RebaseStop | undefined> {
    const { session, item, commit, chain } = this;
    const { repo, state, files, settings, head } = session;
    if (session.isAtNewRoot && isFixup(item)) throw refusal('invalid-argument', 'cannot fixup root commit');
    checkNothingStaged(repo, 'rebase');
    const parent = parentOf(commit, undefined);
    const base = session.isAtNewRoot ? undefined : head.oid;
    state.saveAuthor(commit.author);
    if (session.mayFastForward && !isFixup(item) && parent === base) {
      fastForwardTo(repo, commit.oid, 'rebase');
      this.isUntouched = false;
      return undefined;
    }

    const { tree, clean, messages, ...merged } = await mergeChange(
      repo,
      { commit, parent },
      settings,
      unheard,
    );
    this.isUntouched = false;
    const sign = (text: string): string =>
      settings.signoff ? appendSignoff(repo.config, text, committer(repo)) : text;
    if (isFixup(item)) chain.add(item, commit, head, sign);
    if (isFixup(item) && this.isFinal && chain.settledMessage === undefined)
      files.write('SQUASH_MSG', chain.message);
    const message = isFixup(item) ? messageOf(commit) : sign(messageOf(commit));
    const conflicts = [...merged.conflicts.keys()];
    files.write('MERGE_MSG', clean ? message : message + conflictNote(repo, conflicts, undefined));
    if (!clean) {
      await session.frontend.tell({ kind: 'merged', messages });
      repo.invocation.warn(
        `could not apply ${repo.abbreviate(commit.oid)}... ${firstLineOf(commit)}`,
        'error',
      );
      return this.stop('conflict', { conflicts, messages });
    }
    if (isFixup(item)) return this.fold(tree);

    if (tree === head.tree && !isEmptyCommit(repo, commit) && settings.empty !== 'keep') {
      if (settings.empty === 'stop') return this.stopAsEmpty();
      files.remove('MERGE_MSG', 'AUTO_MERGE');
      this.warnAlreadyUpstream();
      return undefined;
    }
    await this.commitQuietly(commit, tree, base ? [base] : [], message);
    return undefined;
  }

  private warnAlreadyUpstream(): void {
    const { session, commit } = this;
    const subject = firstLineOf(commit);
    session.repo.invocation.warn({ kind: 'commit-already-upstream', commit: commit.oid, subject });
  }

  /** Commits with no editor and no summary, keeping the author of `original`. */
  private async commitQuietly(
    original: Commit,
    tree: Oid,
    parents: readonly Oid[],
    message: string,
  ): Promise<Commit> {
    const { session, item } = this;
    const { repo } = session;
    const setting = repo.config.text('commit.cleanup');
    const usualCleanup = session.settings.signoff ? 'whitespace' : 'verbatim';
    const cleanup = setting === undefined ? usualCleanup : cleanupMode(setting, false);
    return commitPicked(repo, {
      ...session.signatures(original.author),
      tree,
      parents,
      message,
      cleanup,
      action: session.action(item.verb),
    });
  }

  /**
   * Stops at a commit that has become empty. It lets `commit` try and refuse, which prints the status and
   * advice.
   */
  private async stopAsEmpty(): Promise<RebaseStop> {
    const { session, commit, item } = this;
    if (!isFixup(item)) session.files.writeLine('CHERRY_PICK_HEAD', commit.oid);
    session.files.writeLine('REBASE_HEAD', commit.oid);
    const message = isFixup(item) ? (this.chain.settledMessage ?? this.chain.message) : undefined;
    const refused = await refusalOf(() =>
      session.commit(item.verb, commit.author, {
        edit: false,
        amend: isFixup(item),
        message,
        cleanup: 'verbatim',
      }),
    );
    if (refused?.stderr) session.repo.invocation.warn({ kind: 'refusal-survived', message: refused.message });
    return this.stop('empty');
  }

  /** Folds a `squash` or `fixup` into HEAD's commit. The editor opens only after the last one in a row. */
  private async fold(tree: Oid): Promise<RebaseStop | undefined> {
    const { session, item, commit, chain, isFinal } = this;
    const { repo, head, settings } = session;
    const allowEmpty = tree === head.tree && (isEmptyCommit(repo, commit) || settings.empty === 'keep');
    if (tree === head.tree && !allowEmpty && settings.empty === 'drop') {
      this.warnAlreadyUpstream();
    } else if (!allowEmpty && tree === repo.objects.treeOf(head.parents[0]) && head.parents.length < 2) {
      return this.stopAsEmpty();
    }
    const message = isFinal ? chain.settledMessage : chain.message;
    if (message === undefined) {
      session.files.writeLine('REBASE_HEAD', commit.oid);
      await session.commit(item.verb, head.author, {
        ...editedIfPossible(repo),
        amend: true,
        message: chain.message,
        allowEmpty,
      });
    } else {
      const made = await this.commitQuietly(head, tree, head.parents, message);
      carryNotesOfAmend(repo, head.oid, made.oid);
      await runHook(repo, 'post-rewrite', ['amend'], { stdin: encodeText(`${head.oid} ${made.oid}\n`) });
    }
    if (isFinal) chain.clear();
    return undefined;
  }

  private reword(): Promise<void> {
    const { session } = this;
    return session.commit('reword', session.head.author, {
      edit: true,
      amend: true,
      allowEmpty: true,
      verify: true,
    });
  }
}
