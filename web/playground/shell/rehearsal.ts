import type { Handle } from '../../client/index.ts';
import type { GitRequest, Host, Memory } from './protocol.ts';
import { filesOf } from './store-files.ts';
import { withBash } from './threads.ts';
import { UndoStep } from './undo-step.ts';
import { tokenize } from './words.ts';

/** Has bash expand the globs and variables of a line that is one git command. The files cannot be changed meanwhile. */
export async function recordGit(
  git: Handle,
  script: string,
  memory: Memory,
  signal: AbortSignal,
): Promise<GitRequest | undefined> {
  const tokens = tokenize(script);
  const name = tokens.find(({ text }) => !/^\w+=/.test(text))?.text;
  const isOneCommand = tokens.every(({ kind }) => kind === 'word') && !/`|\$\(/.test(script);
  if (name !== 'git' || !isOneCommand || memory.defined.includes('git')) return undefined;

  let recorded: GitRequest | undefined;
  const nothing = async (): Promise<undefined> => undefined;
  const host: Host = {
    files: filesOf(new UndoStep(git), AbortSignal.abort()),
    async git(request) {
      recorded = request;
      return { exitCode: 0, stdout: new Uint8Array(), stderr: '' };
    },
    write: nothing,
    readLine: nothing,
    edit: nothing,
    clear: nothing,
  };
  await withBash((bash) => bash.run({ script, memory }, host), signal);
  return recorded;
}
