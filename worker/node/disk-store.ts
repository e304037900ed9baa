import type { EngineSettings } from '../engine/protocol.ts';
import type { Command, Conversation, Invoker, Surroundings } from '../engine/command.ts';
import { fatal, type GitError } from '../primitives/errors.ts';
import { decodeText } from '../primitives/text.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { FsCall, FsResult } from '../storage/fs-protocol.ts';
import type { Store } from '../storage/store.ts';
import { callDisk } from './disk-calls.ts';
import { DiskVolume } from './disk-volume.ts';
import { systemPrograms } from './programs.ts';
import { ProcessSupplier } from './supplier.ts';
import { Turns, type StandAside } from './turns.ts';

/** The bin, from the wasm. */
const BIN = 'bin/switchyard.cjs';

/**
 * Stands where a store would, and runs the library's calls on the real disk as the bin runs its line: once, with lock
 * files and real programs, and with no transaction. Calls take turns, and one that waits lets the next go ahead.
 */
export class DiskStore implements Store, Invoker {
  private readonly turns = new Turns();
  private isClosed = false;

  constructor(private readonly settings: EngineSettings) {
    if (settings.programs?.length) {
      throw fatal('unsupported', "'programs' cannot be used on a disk, where real ones are started");
    }
  }

  invoke<T>(surroundings: Surroundings, command: Command<T>): Promise<T> {
    const { edit, signal } = surroundings;
    return this.inTurn((standAside) => {
      const wait: StandAside = (answer) => standAside(() => unlessAborted(answer, signal));
      const conversation: Conversation = { defer: (_words, say) => say(), askForLine: wait };
      signal?.throwIfAborted();
      const invocation: Invocation = {
        ...surroundings,
        ...this.processesFor(surroundings),
        volume: new DiskVolume(),
        now: Date.now(),
        edit: edit && ((request) => wait(() => edit(request))),
        outside: (_question, answer) => wait(answer),
      };
      const cwd = invocation.volume.realpath(invocation.cwd) ?? invocation.cwd;
      return command({ ...invocation, cwd }, conversation);
    });
  }

  callFs(calls: readonly FsCall[]): Promise<FsResult[]> {
    return this.inTurn(() => calls.map((call) => callDisk(call, this.settings.inherited?.cwd ?? '/')));
  }

  transact(): Promise<never> {
    return Promise.reject(needsStore('transactions, which this call needs'));
  }

  watch(): never {
    throw needsStore('record of changes to watch');
  }

  usage(): Promise<never> {
    return Promise.reject(needsStore('usage of its own'));
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.turns.take(() => undefined);
  }

  private inTurn<T>(work: (standAside: StandAside) => T | Promise<T>): Promise<T> {
    return this.isClosed ? Promise.reject(fatal('closed', 'git is closed')) : this.turns.take(work);
  }

  private processesFor({
    env,
    warn,
    write,
  }: Surroundings): Pick<Invocation, 'env' | 'programs' | 'supplier'> {
    const tell: NonNullable<Surroundings['write']> = (_stream, data) => {
      const text = (typeof data === 'string' ? data : decodeText(data)).trimEnd();
      if (text !== '') warn({ kind: 'program-output', text });
    };
    const programs = systemPrograms({ write: write ?? tell }, false);
    const bin = new URL(BIN, this.settings.wasmUrl);
    const self = bin.protocol === 'file:' ? process.getBuiltinModule('url').fileURLToPath(bin) : undefined;
    return {
      programs,
      supplier: self === undefined ? undefined : new ProcessSupplier(programs, [process.execPath, self]),
      // A typed call has no terminal, so it must not start the user's editor.
      env: write ? env : { ...env, GIT_EDITOR: 'true', GIT_SEQUENCE_EDITOR: undefined },
    };
  }
}

function needsStore(what: string): GitError {
  return fatal('unsupported', `a disk has no ${what}`, { hint: "This works with `storage: 'memory'`." });
}

/** The command goes on with the error, and so removes its lock files. */
function unlessAborted<T>(answer: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(fatal('aborted', 'the command was aborted', { exitCode: 130 }));
    if (signal?.aborted) return abort();
    signal?.addEventListener('abort', abort, { once: true });
    answer()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}
