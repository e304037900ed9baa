import { loadCommand } from '../commandline/catalog.ts';
import { wordingOf } from '../commandline/output/remarks.ts';
import { LineFailed, runLine } from '../commandline/run.ts';
import { quoteWord } from '../primitives/shell-words.ts';
import { notingDiscards } from '../commands/undo/discards.ts';
import { GitError } from '../primitives/errors.ts';
import { joinLines } from '../primitives/text.ts';
import { terminalOn, type Streams } from './streams.ts';
import type { Surroundings } from './command.ts';
import { invoke } from './transaction.ts';
import { sameEffect } from '../repository/state/undoable.ts';
import type { Transactor } from '../storage/store.ts';

/** Loads the code that a line is likely to need, so that the lock is not held while it downloads. */
export async function prepareLine(argv: readonly string[]): Promise<void> {
  await loadCommand(
    argv.find((word, at) => !word.startsWith('-') && !/^-[cC]$/.test(argv[at - 1] ?? '')) ?? 'help',
  );
}

/** Runs the words after `git` as one transaction, and gives the exit code. A failed store or an abort rejects. */
export async function runInStore(
  store: Transactor,
  surroundings: Omit<Surroundings, 'warn'>,
  streams: Streams,
  argv: readonly string[],
): Promise<number> {
  const label = argv.map((word) => quoteWord(withoutSecrets(word))).join(' ');
  // A line prints its own warnings. These are the hints that follow its end.
  const warn: Surroundings['warn'] = (what) => {
    const lines = wordingOf(what).flatMap(({ message }) => message.split('\n'));
    streams.write('stderr', joinLines(lines.map((line) => `hint: ${line}`.trimEnd())));
  };
  try {
    return await invoke(
      store,
      { ...surroundings, warn, write: streams.write },
      (invocation, conversation) =>
        notingDiscards(invocation, () => runLine(invocation, terminalOn(streams, conversation), argv)),
      { label, cwd: surroundings.cwd, sameEffect },
    );
  } catch (error) {
    if (error instanceof GitError && error.code === 'changed-meanwhile') {
      streams.write('stderr', error.stderr);
      if (error.hint !== undefined) warn({ kind: 'advice', hint: error.hint });
      return error.exitCode;
    }
    if (!(error instanceof LineFailed)) throw error;
    surroundings.signal?.throwIfAborted();
    return error.exitCode;
  }
}

/** The history is stored, and a URL may hold a password, or a header a token. */
function withoutSecrets(word: string): string {
  return word.replace(/(:\/\/)[^/]*@/, '$1').replace(/(extraHeader=).*/is, '$1...');
}
