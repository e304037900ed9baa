import { LineFailed, runLine } from '../commandline/run.ts';
import { preview, type Effects, type Preview } from '../commands/preview.ts';
import { terminalOn, type Streams } from './streams.ts';
import type { Command, Surroundings } from './command.ts';
import { invoke } from './transaction.ts';
import type { Transactor } from '../storage/store.ts';

const NO_EFFECTS: Effects = {
  files: [],
  index: [],
  refs: [],
  head: undefined,
  gitFiles: [],
  lost: [],
  unreachable: [],
  newlyReachable: [],
};

/** Tells what a command would do. It reaches a server only for promised objects, and an editor's text is taken as it is. */
export function previewInStore<T>(
  store: Transactor,
  surroundings: Surroundings,
  command: Command<T>,
): Promise<Preview<T>> {
  const env = { ...surroundings.env, GIT_ALLOW_PROTOCOL: 'file' };
  return invoke(store, surroundings, (invocation, conversation) =>
    preview({ ...invocation, env, edit: async ({ text }) => text }, (forked) =>
      command(forked, conversation),
    ),
  );
}

/** The same for the words after `git`. The outcome is the exit code, and a line that fails has no effects. */
export async function previewLineInStore(
  store: Transactor,
  surroundings: Surroundings,
  streams: Streams,
  argv: readonly string[],
): Promise<Preview<number>> {
  try {
    return await previewInStore(store, surroundings, (invocation, conversation) =>
      runLine(invocation, terminalOn(streams, conversation), argv),
    );
  } catch (error) {
    if (!(error instanceof LineFailed)) throw error;
    surroundings.signal?.throwIfAborted();
    return { ...NO_EFFECTS, outcome: error.exitCode };
  }
}
