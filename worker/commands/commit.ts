import { fatal, refusal, type GitError } from '../primitives/errors.ts';
import type { Commit } from '../repository/objects/commit.ts';
import { independent } from '../history/ancestry.ts';
import { committer } from '../repository/commits/identity.ts';
import type { Index } from '../repository/index/index.ts';
import { diffTreeToIndex } from '../repository/index/trees.ts';
import { commitToHead } from '../repository/commits/new-commit.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import { clearBranchState } from '../repository/state/operation-state.ts';
import type { Repository } from '../repository/repository.ts';
import { takeAutostash } from '../repository/refs/stash-list.ts';
import { encodeText } from '../primitives/text.ts';
import { chooseAuthor } from './commit/author.ts';
import { Contents, MESSAGE_KEPT } from './commit/contents.ts';
import { Hooks } from './commit/hooks.ts';
import { Draft } from './commit/message.ts';
import { findSituation, type Situation } from './commit/situation.ts';
import type { CommitOptions } from './commit/options.ts';
import { carryNotesOfAmend } from './notes/rewrite.ts';

export interface CommitOutcome {
  /** The new commit. */
  readonly commit: Commit;
  /** The branch that it was made on. Undefined when HEAD is detached. */
  readonly branch: string | undefined;
  /** Where HEAD was. Undefined for a branch's first commit. */
  readonly previous: Oid | undefined;
  /** Whether the author and the date were taken from an amended, reused or picked commit. */
  readonly keptAuthor: boolean;
}

/** What a commit that is about to be made would hold. */
export interface Prospect {
  readonly index: Index;
  /** The commit that it is compared with: its first parent. */
  readonly base: Oid | undefined;
  readonly situation: Situation;
}

/** What the command line adds to a commit. */
export interface CommitExtras {
  /** The index to commit, if not the repository's. */
  readonly index?: Index | undefined;
  /**
   * Gives the comments (a status, a patch) that follow the instructions in the editor. Without it, the editor
   * shows no instructions either.
   */
  readonly describe?: ((prospect: Prospect, commentChar: string) => Promise<string>) | undefined;
  /** Whether the comments end in a patch below a scissors line. */
  readonly verbose?: boolean;
  /** Called before the refusal of a commit that would change nothing. */
  readonly onNothing?: (prospect: Prospect) => Promise<void>;
  /** Whether the `post-rewrite` hook runs after amending. */
  readonly postRewrite?: boolean | undefined;
}

/** Records the index as a new commit on the current branch. It also concludes a merge, pick or revert. */
export async function commit(repo: Repository, options: CommitOptions = {}): Promise<CommitOutcome> {
  return commitWith(repo, options, { describe: () => Promise.resolve('') });
}

/** With an empty list of paths, a commit takes in no changes but those that another option asks for. */
export function commitNoPaths(repo: Repository, options: CommitOptions): Promise<CommitOutcome> {
  return commit(repo, { includeStaged: options.all ?? false, ...options });
}

export async function commitWith(
  repo: Repository,
  options: CommitOptions,
  extras: CommitExtras,
): Promise<CommitOutcome> {
  const situation = findSituation(repo, options);
  const draft = new Draft(repo, situation, options);
  const contents = new Contents(repo, situation, options, extras.index);
  contents.checkMerged();
  const author = chooseAuthor(repo, situation, options);
  const hooks = new Hooks(repo, contents, author, draft.isEdited);
  let message: string;
  let tree: Oid;
  try {
    if (options.verify ?? true) await hooks.check('pre-commit');
    const prospect = { index: contents.index, base: situation.base, situation };
    const { describe } = extras;
    await draft.start(author, describe && ((commentChar) => describe(prospect, commentChar)));
    // Fail for want of an identity before anybody is asked to write a message.
    committer(repo);
    if (isNeedlesslyEmpty(repo, prospect, options)) {
      await extras.onNothing?.(prospect);
      throw nothingToCommit(situation);
    }
    tree = contents.writeTree();
    message = await draft.finish(hooks, extras.verbose ?? false);
  } finally {
    contents.removeTemporaryFile();
  }

  const { head, amended } = situation;
  checkHeadIsAt(repo, head);
  contents.checkCanSaveIndex();
  // Amending keeps the extra headers, except those that describe the old bytes.
  const headers = amended?.headers.filter(([name]) => !/^(gpgsig|encoding)/.test(name));
  const action = repo.invocation.env.GIT_REFLOG_ACTION ?? reflogAction(situation);
  const made = await commitToHead(
    repo,
    { tree, parents: parentsOf(repo, situation), author, message, headers, sign: options.sign },
    action,
  );
  contents.saveIndex();
  const autostash = takeAutostash(repo, 'MERGE_AUTOSTASH');
  clearBranchState(repo);
  await hooks.notify('post-commit');
  if (amended) repo.invocation.replaced?.(amended.oid, made.oid);
  if (amended && (extras.postRewrite ?? true)) {
    carryNotesOfAmend(repo, amended.oid, made.oid, made.author);
    await hooks.notify('post-rewrite', ['amend'], encodeText(`${amended.oid} ${made.oid}\n`));
  }
  if (autostash !== undefined) {
    const { applyOrKeep } = await import('./stash/autostash.ts');
    await applyOrKeep(repo, autostash);
  }
  return {
    commit: made,
    branch: repo.refs.head().branch,
    previous: head,
    keptAuthor: situation.authorSource !== undefined,
  };
}

/** What `commit` would record, for a dry run. */
export function prospectOf(repo: Repository, options: CommitOptions, index?: Index): Prospect {
  const situation = findSituation(repo, options);
  return { index: new Contents(repo, situation, options, index).index, base: situation.base, situation };
}

/** On a disk, another program may have committed while the editor was open. */
function checkHeadIsAt(repo: Repository, expected: Oid | undefined): void {
  const tip = repo.refs.resolve('HEAD');
  if ((tip && repo.objects.peel(tip, 'commit')) === expected) return;
  const problem =
    expected === undefined ? 'reference already exists' : `is at ${tip ?? ZERO_OID} but expected ${expected}`;
  throw fatal('changed-meanwhile', `cannot lock ref 'HEAD': ${problem}`, { hint: MESSAGE_KEPT });
}

/** Whether the commit would change no file, and is not of a kind that may be empty, such as a merge. */
function isNeedlesslyEmpty(
  repo: Repository,
  { index, base, situation }: Prospect,
  options: CommitOptions,
): boolean {
  const action = options.autosquash?.action;
  if (options.allowEmpty || action === 'amend' || action === 'reword') return false;
  if (situation.kind === 'merge' || (situation.amended?.parents.length ?? 0) > 1) return false;
  const differences = diffTreeToIndex(repo.objects, repo.objects.treeOf(base), index);
  return differences.every(({ before, after }) => before === undefined && after?.intentToAdd);
}

function nothingToCommit({ kind, amended }: Situation): GitError {
  if (amended !== undefined) {
    return refusal('nothing-to-commit', 'amending would leave the commit empty', {
      stderr: '',
      hint: 'Amended like this, the commit would be empty. Pass `--allow-empty` to keep it so,\nor drop it with `git reset HEAD^`.',
    });
  }
  if (kind === 'plain') return refusal('nothing-to-commit', 'nothing to commit', { stderr: '' });
  const message = 'The previous cherry-pick is now empty, possibly due to conflict resolution.';
  const hint = `Keep it with \`git commit --allow-empty\`, or drop it with \`git ${kind} --skip\`.`;
  return refusal('nothing-to-commit', message, { stderr: `${message}\n`, hint });
}

function parentsOf(repo: Repository, { head, amended, merged, keepsAllParents }: Situation): readonly Oid[] {
  if (head === undefined) return [];
  if (amended !== undefined) return amended.parents;
  if (merged.length === 0 || keepsAllParents) return [head, ...merged];
  return independent(repo, [...new Set([head, ...merged])]);
}

function reflogAction({ head, amended, kind }: Situation): string {
  if (head === undefined) return 'commit (initial)';
  if (amended !== undefined) return 'commit (amend)';
  return kind === 'plain' ? 'commit' : `commit (${kind})`;
}
