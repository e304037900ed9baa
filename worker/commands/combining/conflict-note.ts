import { commentCharOf, commentLines, scissorsComment } from '../../repository/commits/message.ts';
import type { Repository } from '../../repository/repository.ts';

/** The comment that lists the unmerged paths below a prepared message. `cleanup` is as for `commit`. */
export function conflictNote(
  { config }: Repository,
  paths: readonly string[],
  cleanup: string | undefined,
): string {
  const commentChar = commentCharOf(config);
  const cut = (cleanup ?? config.text('commit.cleanup')) === 'scissors';
  const list = commentLines(['Conflicts:', ...paths.map((path) => `\t${path}`)].join('\n'), commentChar);
  return `\n${cut ? `${scissorsComment(commentChar)}${commentChar}\n` : ''}${list}`;
}
