import { collectLeftPointers } from '../../checkout/left-pointers.ts';
import { GitError } from '../../primitives/errors.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { loadCode } from '../../repository/load-code.ts';

/**
 * Runs a command, and then downloads the contents of the LFS files that it had to write as pointers. So they come
 * in one batch, and a rebase gets none for the commits that it only passes through.
 */
export async function withLfsContents<T>(invocation: Invocation, command: () => T | Promise<T>): Promise<T> {
  const left = collectLeftPointers(invocation.volume);
  const outcome = await command();
  if (left.length === 0 || invocation.http.lfsDownloads === false) return outcome;

  // The command has said that it is done, which must not be heard before it is.
  const outside: Invocation['outside'] = (question, answer) => invocation.outside(question, answer, 'hushed');
  const code = await loadCode({ outside }, 'lfs', () => import('./fill.ts')).catch((error: unknown) => {
    if (!(error instanceof GitError)) throw error;
    invocation.warn(`the files of Git LFS stay pointers until \`git lfs pull\`: ${error.message}`);
  });
  await code?.fillLeftPointers(left, outside);
  return outcome;
}
