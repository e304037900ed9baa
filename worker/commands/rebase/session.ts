import { planReset } from '../../checkout/plan-reset.ts';
import { applyPlan } from '../../checkout/writer.ts';
import type { MergeMessage } from '../../checkout/merge/slots.ts';
import { defined, refusalFor, type GitError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { Commit, Signature } from '../../repository/objects/commit.ts';
import { localMoment } from '../../primitives/dates/dates.ts';
import { committer } from '../../repository/commits/identity.ts';
import { repairCacheTree } from '../../repository/index/trees.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { stagedPaths } from '../combining/check-out.ts';
import type { Frontend } from '../combining/frontend.ts';
import { reopened, StateFiles } from '../combining/state-files.ts';
import type { CommitOptions } from '../commit/options.ts';
import type { RebaseSettings, RebaseState } from './state.ts';
import { inCommitEncoding } from '../../repository/commits/new-commit.ts';

/** Why a rebase has stopped, and waits to be continued, skipped or aborted. */
export interface RebaseStop {
  /**
   * `empty` is a commit that would change nothing, `edit` and `break` are lines that ask for a stop, and `exec` is a
   * command that has failed or left changes.
   */
  readonly reason: 'conflict' | 'empty' | 'edit' | 'break' | 'exec';
  /** The commit that was being made again, if any. */
  readonly commit: Oid | undefined;
  /** What its line says after the verb and the id: a subject, or a command. */
  readonly text: string;
  /** The paths that were left unmerged. */
  readonly conflicts: readonly string[];
  /** What the merge had to say of each path. */
  readonly messages: readonly MergeMessage[];
  /** For `exec`, what the command exited with. */
  readonly exitCode?: number;
}

/** One call's work on a rebase that is under way. */
export class Session {
  /** The files of the git directory itself. */
  readonly files: StateFiles;

  constructor(
    public repo: Repository,
    readonly state: RebaseState,
    readonly settings: RebaseSettings,
    readonly frontend: Frontend,
    /** Whether even a commit whose parent stays the same is made again. Git forgets it when it stops. */
    readonly isForced = false,
  ) {
    this.files = new StateFiles(repo);
  }

  get head(): Commit {
    return inCommitEncoding(this.repo, this.repo.objects.readCommit(defined(this.repo.refs.resolve('HEAD'))));
  }

  get mayFastForward(): boolean {
    const { signoff, committerDateIsAuthorDate, resetAuthorDate } = this.settings;
    return !(this.isForced || signoff || committerDateIsAuthorDate || resetAuthorDate);
  }

  /** Whether HEAD only stands in for a history that has no commit yet. */
  get isAtNewRoot(): boolean {
    return this.state.line('squash-onto') === this.head.oid;
  }

  /** What the reflog calls a part of the work, as `rebase (pick)`. */
  action(part: string): string {
    return reflogAction(this.repo, part);
  }

  /** The author and the committer that a commit gets, and whether it is signed. */
  signatures(original: Signature): { author: Signature; committer: Signature; sign: RebaseSettings['sign'] } {
    const { repo, settings } = this;
    const author = settings.resetAuthorDate ? { ...original, ...localMoment(repo.invocation) } : original;
    const moment = settings.committerDateIsAuthorDate ? { time: author.time, zone: author.zone } : {};
    return { author, committer: { ...committer(repo), ...moment }, sign: settings.sign };
  }

  /** Runs `commit`, which by default shows its result only if the message is edited. */
  async commit(
    part: string,
    original: Signature,
    options: CommitOptions,
    quietly = !options.edit,
  ): Promise<void> {
    const { repo } = this;
    const { author, sign } = this.signatures(original);
    const moment = `@${author.time} ${author.zone}`;
    const env: Invocation['env'] = {
      GIT_REFLOG_ACTION: this.action(part),
      GIT_AUTHOR_NAME: author.name,
      GIT_AUTHOR_EMAIL: author.email,
      GIT_AUTHOR_DATE: moment,
      ...(this.settings.committerDateIsAuthorDate && { GIT_COMMITTER_DATE: moment }),
    };
    const date = this.settings.resetAuthorDate && options.amend ? moment : undefined;
    const request = { verify: false, allowEmptyMessage: !options.edit, date, sign, ...options };
    await this.frontend.commit(reopened(repo, env), request, quietly);
  }

  /** Records that a commit has become HEAD's. Unless `isFinal`, more fixups follow, so it waits as pending. */
  noteRewritten(commit: Oid, isFinal: boolean): void {
    const { state } = this;
    state.append('rewritten-pending', `${commit}\n`);
    if (!isFinal) return;
    state.append(
      'rewritten-list',
      joinLines(state.lines('rewritten-pending').map((old) => `${old} ${this.head.oid}`)),
    );
    state.remove('rewritten-pending');
  }

  /** Writes the files that say which commit the rebase has stopped at, so that git or we can continue. */
  noteStop(commit: Commit, message: string): void {
    this.state.writeLine('stopped-sha', commit.oid);
    this.files.writeLine('REBASE_HEAD', commit.oid);
    if (!this.state.has('message')) this.state.writeLine('message', message);
  }
}

export function reflogAction({ invocation }: Repository, part?: string): string {
  return `${invocation.env.GIT_REFLOG_ACTION ?? 'rebase'}${part === undefined ? '' : ` (${part})`}`;
}

/** The files that differ from the index. Submodules do not count. */
export function unstagedPaths(repo: Repository): string[] {
  const index = repo.readIndex();
  const edited = new WorkTree(repo, index)
    .unstagedChanges()
    .filter(({ entry }) => entry.mode !== Mode.gitlink);
  return [...index.unmergedPaths(), ...edited.map(({ entry }) => entry.path)];
}

/** Why the work tree is not fit for a rebase. Undefined if it is. */
export function uncleanWorkTree(repo: Repository): GitError | undefined {
  const index = repo.readIndex();
  const unstaged = unstagedPaths(repo);
  const tree = repo.objects.treeOf(repo.refs.resolve('HEAD'));
  const staged = stagedPaths(repo, index, tree).filter((path) => index.get(path)?.mode !== Mode.gitlink);
  const problems: string[] = [];
  if (unstaged.length > 0) {
    problems.push('cannot rebase: You have unstaged changes.');
    if (staged.length > 0) problems.push('additionally, your index contains uncommitted changes.');
  } else if (staged.length > 0) {
    problems.push('cannot rebase: Your index contains uncommitted changes.');
  }
  if (problems.length === 0) return undefined;
  return refusalFor('would-lose-work', problems, {
    paths: [...new Set([...unstaged, ...staged])],
  });
}

/** Makes the index and the tracked files those of a commit. An untracked file that is in the way refuses it. */
export function resetFiles(repo: Repository, commit: Oid): void {
  repo.checkIndexUnlocked();
  const index = repo.readIndex();
  applyPlan(
    repo,
    index,
    planReset(repo, index, repo.objects.treeOf(commit), { discardChanges: true }),
    'reset',
  );
  index.resolveUndo.clear();
  repairCacheTree(repo.objects, index);
  repo.writeIndex(index);
}
