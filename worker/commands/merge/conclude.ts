import { followedBy, refusal } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { editText } from '../../repository/programs/editor.ts';
import { committer } from '../../repository/commits/identity.ts';
import { appendSignoff } from '../../repository/commits/trailers.ts';
import {
  cleanMessage,
  cleanupMode,
  commentCharOf,
  commentLines,
  scissorsComment,
  type Cleanup,
} from '../../repository/commits/message.ts';
import { runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { isRefusal } from '../combining/check-out.ts';
import { StateFiles } from '../combining/state-files.ts';
import type { MergeHead } from './heads.ts';

export interface MergeCommitOptions {
  /** Whether the message goes through the editor. */
  readonly edit?: boolean;
  /** Whether a `Signed-off-by` trailer is added. */
  readonly signoff?: boolean;
  /** Whether the commit is signed, or with which key, where a program can do so. By default `commit.gpgSign`. */
  readonly sign?: boolean | string;
  /** How the message is tidied, as for `commit`. */
  readonly cleanup?: Cleanup | 'default';
  /** Whether the `pre-merge-commit` and `commit-msg` hooks run, where hooks can. They do by default. */
  readonly verify?: boolean;
}

/** What `commit` needs to conclude a merge. */
export interface PendingMerge {
  readonly heads: readonly MergeHead[];
  /** The commit message, with no final newline. */
  readonly message: string;
  readonly keepsAllParents: boolean;
}

export function writeMergeState(repo: Repository, { heads, message, keepsAllParents }: PendingMerge): void {
  const files = new StateFiles(repo);
  files.write('MERGE_HEAD', joinLines(heads.map(({ object }) => object)));
  files.write('MERGE_MODE', keepsAllParents ? 'no-ff' : '');
  files.writeLine('MERGE_MSG', message);
}

/** Takes the message through the hooks and the editor. If they refuse, the merge is left for `commit` to conclude. */
export async function finalMessage(
  repo: Repository,
  pending: PendingMerge,
  options: MergeCommitOptions,
): Promise<string> {
  try {
    return await prepareMessage(repo, pending, options);
  } catch (error) {
    if (!isRefusal(error) || error.exitCode !== 1) throw error;
    writeMergeState(repo, pending);
    throw followedBy(error, ["Not committing merge; use 'git commit' to complete the merge."]);
  }
}

async function prepareMessage(
  repo: Repository,
  pending: PendingMerge,
  options: MergeCommitOptions,
): Promise<string> {
  const { config } = repo;
  const { edit = false, verify = true } = options;
  const files = new StateFiles(repo);
  const path = files.path('MERGE_MSG');
  const cleanup = cleanupMode(options.cleanup ?? config.text('commit.cleanup'), edit);
  const commentChar = commentCharOf(config);
  const check = async (hook: string, ...args: string[]): Promise<void> => {
    const env = { GIT_INDEX_FILE: repo.displayPath(repo.indexPath), ...(edit ? {} : { GIT_EDITOR: ':' }) };
    if ((await runHook(repo, hook, args, { env })) !== 0)
      throw refusal('program-failed', `the '${hook}' hook refused the merge`, { stderr: '' });
  };

  if (verify) await check('pre-merge-commit');
  let text = pending.message;
  if (edit || options.signoff) text += '\n';
  if (options.signoff) text = appendSignoff(config, text, committer(repo));
  if (edit) text += instructions(cleanup, commentChar);
  writeMergeState(repo, pending);
  files.write('MERGE_MSG', text);
  await check('prepare-commit-msg', repo.displayPath(path), 'merge');
  if (edit) await editText(repo, { purpose: 'commit-message', path, text: files.read('MERGE_MSG') ?? '' });
  if (verify) await check('commit-msg', repo.displayPath(path));
  const message = cleanMessage(files.read('MERGE_MSG') ?? '', cleanup, commentChar);
  if (message === '') throw refusal('empty-message', 'Empty commit message.');
  return message;
}

function instructions(cleanup: Cleanup, commentChar: string): string {
  const request = 'Say what this merge is for. An empty message leaves it uncommitted.';
  if (cleanup === 'scissors') return scissorsComment(commentChar) + commentLines(`\n${request}`, commentChar);
  return commentLines(`${request}\nLines that start with '${commentChar}' are left out.`, commentChar);
}
