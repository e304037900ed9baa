import type { Terminal } from '../commandline/cli.ts';
import { LineFailed, runLine } from '../commandline/run.ts';
import { preview, type Effects, type Preview } from '../commands/preview.ts';
import { invoke, type Defer, type Surroundings } from './transaction.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Store } from '../storage/store.ts';

const NO_EFFECTS: Effects = { files: [], index: [], refs: [], head: undefined, gitFiles: [], lost: [] };

/** Tells what a command would do. It reaches no server, and an editor's text is taken as it is. */
export function previewInStore<T>(
  store: Store,
  surroundings: Surroundings,
  command: (invocation: Invocation, defer: Defer) => T | Promise<T>,
): Promise<Preview<T>> {
  const env = { ...surroundings.env, GIT_ALLOW_PROTOCOL: 'file' };
  return invoke(store, { ...surroundings, env, edit: async ({ text }) => text }, (invocation, defer) =>
    preview(invocation, (forked) => command(forked, defer)),
  );
}

/** The same for the words after `git`. The outcome is the exit code, and a line that fails has no effects. */
export async function previewLineInStore(
  store: Store,
  surroundings: Surroundings,
  terminal: Terminal,
  argv: readonly string[],
): Promise<Preview<number>> {
  try {
    return await previewInStore(store, surroundings, (invocation, defer) => {
      const write: Terminal['write'] = (stream, data) => defer(() => terminal.write(stream, data));
      return runLine(invocation, { ...terminal, write }, argv);
    });
  } catch (error) {
    if (!(error instanceof LineFailed)) throw error;
    surroundings.signal?.throwIfAborted();
    return { ...NO_EFFECTS, outcome: error.exitCode };
  }
}
