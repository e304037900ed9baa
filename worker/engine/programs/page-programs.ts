import { concatBytes } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { decodeText, encodeText, splitLines } from '../../primitives/text.ts';
import type { ProgramOptions, ProgramResult } from '../../repository/programs/callbacks.ts';
import type { Call } from '../caller.ts';
import type { Groups } from '../groups.ts';
import type { ProgramRequest, Stream } from '../protocol.ts';
import type { Step } from '../step.ts';
import { asExitCode } from './answers.ts';
import type { Match } from './lines.ts';

type Listener = (data: string | Uint8Array, stream: Stream) => void;

const NEWLINE = 10;

/** Calls the host's programs on the page, for one call, each with a step lent to it. */
export class PagePrograms {
  private isStdinUsed = false;

  constructor(
    private readonly call: Call,
    private readonly groups: Groups,
  ) {}

  async ask(step: Step, name: string, input: ProgramRequest['input'], listener?: Listener): Promise<unknown> {
    const { open, listeners } = this.groups;
    // A call waits for one program at a time. Its id, negated, is no group's and no other worker's.
    const id = -this.call.settings.id;
    open.set(id, step);
    if (listener) listeners.set(id, listener);
    try {
      const request: ProgramRequest = { name, step: id, input };
      return await this.call.ask('onProgram', [request]);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      const paths = 'path' in input ? [String(input.path)] : [];
      throw fatal(
        'program-failed',
        `${name} failed${paths.map((path) => ` on ${path}`).join('')}: ${reason}`,
        {
          paths,
        },
      );
    } finally {
      open.delete(id);
      listeners.delete(id);
    }
  }

  /** Runs a hook, a command or a line, and sends what it prints where a process's output would go. */
  async run(step: Step, { name, ...words }: Match, options: ProgramOptions): Promise<ProgramResult> {
    const { cwd, output, errors } = options;
    const env = Object.fromEntries(Object.entries(options.env).filter(([, value]) => value !== undefined));
    const stdin = options.stdin?.slice() ?? (output === 'terminal' ? this.takeStdin() : new Uint8Array());
    const captured: Uint8Array[] = [];
    const printer = new Printer(this.call);
    const listener: Listener = (data, stream) => {
      const bytes = data instanceof Uint8Array ? data : encodeText(String(data));
      const isOutput = stream !== 'stderr' || errors === 'with-output';
      if (isOutput && output === 'capture') captured.push(bytes);
      else printer.print(isOutput && output === 'terminal' ? 'stdout' : 'stderr', bytes);
    };
    try {
      const answer = await this.ask(step, name, { ...words, cwd, env, stdin }, listener);
      return { exitCode: asExitCode(name, answer), stdout: concatBytes(captured) };
    } finally {
      printer.finish();
    }
  }

  /** The input that came with the line goes to the first program that shares the terminal. */
  private takeStdin(): Uint8Array {
    const stdin = this.isStdinUsed ? '' : (this.call.line?.stdin ?? '');
    this.isStdinUsed = true;
    return typeof stdin === 'string' ? encodeText(stdin) : stdin;
  }
}

/** A line has streams to print to. A typed call has none, so its `onWarning` gets each line of text as a note. */
class Printer {
  private unfinished: Uint8Array = new Uint8Array();

  constructor(private readonly call: Call) {}

  print(stream: Stream, bytes: Uint8Array): void {
    if (this.call.line) return this.call.write(stream, bytes);
    const all = concatBytes([this.unfinished, bytes]);
    const end = all.lastIndexOf(NEWLINE) + 1;
    this.note(all.subarray(0, end));
    this.unfinished = all.subarray(end);
  }

  finish(): void {
    this.note(this.unfinished);
  }

  private note(bytes: Uint8Array): void {
    for (const message of splitLines(decodeText(bytes))) {
      this.call.notify({ kind: 'warning', message, level: 'note' });
    }
  }
}
