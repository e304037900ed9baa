import { fstatSync, read, writeSync } from 'node:fs';
import type { Terminal } from '../commandline/cli.ts';
import { inputFrom } from '../commandline/input.ts';
import { concatBytes } from '../primitives/bytes.ts';
import { encodeText } from '../primitives/text.ts';

const BUFFER_BYTES = 64 * 1024;
const RETRY_MS = 2;
/** What a shell reports for a program that SIGPIPE ended. */
export const BROKEN_PIPE = 141;

/** This process's own streams. It writes synchronously, so nothing is lost when the process exits. */
export class ProcessTerminal implements Terminal {
  readonly interactive = isTerminal(1);
  readonly readLine: Terminal['readLine'];
  readonly readAll: Terminal['readAll'];
  /** Why stdout can no longer be written, such as `EPIPE` or `ENOSPC`. */
  outputError: string | undefined;
  private buffered: Uint8Array[] = [];
  private bufferedBytes = 0;

  constructor(signal: AbortSignal) {
    const input = inputFrom(new Uint8Array(), () => {
      this.flush();
      return readChunk(signal);
    });
    this.readLine = input.readLine;
    this.readAll = input.readAll;
  }

  get columns(): number {
    return Number(process.env.COLUMNS) || (this.interactive && process.stdout.columns) || 80;
  }

  write(stream: 'stdout' | 'stderr', data: string | Uint8Array): void {
    const bytes = typeof data === 'string' ? encodeText(data) : data;
    if (stream === 'stderr') {
      this.flush();
      writeAll(2, bytes);
      return;
    }
    this.buffered.push(bytes);
    this.bufferedBytes += bytes.length;
    const isFull = this.bufferedBytes >= BUFFER_BYTES;
    if (isFull || this.interactive) this.flush();
    // A long listing stops when its reader has gone. A command that says little gets to finish its work.
    if (isFull && this.outputError === 'EPIPE') process.exit(BROKEN_PIPE);
  }

  flush(): void {
    if (this.bufferedBytes > 0) this.outputError ??= writeAll(1, concatBytes(this.buffered));
    this.buffered = [];
    this.bufferedBytes = 0;
  }
}

/** Loading `node:tty` takes longer than many commands, so it is left out for pipes and files. */
export function isTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule('tty').isatty(descriptor);
  } catch {
    return false;
  }
}

/** Gives the error's code if the bytes cannot be written. */
function writeAll(descriptor: number, bytes: Uint8Array): string | undefined {
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EAGAIN') return code;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
  return undefined;
}

function readChunk(signal: AbortSignal): Promise<Uint8Array | undefined> {
  return new Promise<Uint8Array | undefined>((resolve, reject) => {
    const buffer = new Uint8Array(BUFFER_BYTES);
    const abort = (): void => reject(signal.reason);
    const attempt = (): void =>
      read(0, buffer, 0, buffer.length, null, (error, length) => {
        if (error?.code === 'EAGAIN') return void setTimeout(attempt, RETRY_MS);
        signal.removeEventListener('abort', abort);
        resolve(error || length === 0 ? undefined : buffer.subarray(0, length));
      });
    signal.throwIfAborted();
    signal.addEventListener('abort', abort);
    attempt();
  });
}
