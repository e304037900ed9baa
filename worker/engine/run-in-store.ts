import { loadCommand } from '../commandline/catalog.ts';
import type { Terminal } from '../commandline/cli.ts';
import { LineFailed, runLine } from '../commandline/run.ts';
import { quoteWord } from '../primitives/shell-words.ts';
import { notingDiscards } from '../commands/undo/discards.ts';
import { invoke, type Surroundings } from './transaction.ts';
import { sameEffect } from '../repository/state/undoable.ts';
import type { Store } from '../storage/store.ts';

/** Loads the code that a line is likely to need, so that the lock is not held while it downloads. */
export async function prepareLine(argv: readonly string[]): Promise<void> {
  await loadCommand(
    argv.find((word, at) => !word.startsWith('-') && !/^-[cC]$/.test(argv[at - 1] ?? '')) ?? '',
  );
}

/** Runs the words after `git` as one transaction, and gives the exit code. A failed store or an abort rejects. */
export async function runInStore(
  store: Store,
  surroundings: Omit<Surroundings, 'warn'>,
  terminal: Terminal,
  argv: readonly string[],
): Promise<number> {
  const label = argv.map((word) => quoteWord(withoutSecrets(word))).join(' ');
  try {
    return await invoke(
      store,
      { ...surroundings, warn: () => undefined },
      (invocation, defer) => {
        const write: Terminal['write'] = (stream, data) => defer(() => terminal.write(stream, data));
        return notingDiscards(invocation, () => runLine(invocation, { ...terminal, write }, argv));
      },
      { label, cwd: surroundings.cwd, sameEffect },
    );
  } catch (error) {
    if (!(error instanceof LineFailed)) throw error;
    surroundings.signal?.throwIfAborted();
    return error.exitCode;
  }
}

/** The history is stored, and a URL may hold a password, or a header a token. */
function withoutSecrets(word: string): string {
  return word.replace(/(:\/\/)[^/]*@/, '$1').replace(/(extraHeader=).*/is, '$1...');
}
