import type { ExecResult } from 'just-bash/browser';
import type { Host, ScriptRequest } from '../protocol.ts';
import { stdoutOf } from './bytes.ts';
import { routesOf, type Descriptors } from './descriptors.ts';
import { FileSystem } from './file-system.ts';

/** How long a script may keep its thread from hearing that it is to stop. */
const SLICE_MS = 30;

/** What the interpreters and programs of one script share. Commands run one after another, even in a pipeline. */
export class ScriptRun {
  readonly fs: FileSystem;
  descriptors: Descriptors;
  private pausedAt = performance.now();

  constructor(
    readonly request: ScriptRequest,
    readonly host: Host,
  ) {
    this.fs = new FileSystem(host.files);
    this.descriptors = { readsTerminal: request.stdin === undefined, stdout: 'stdout', stderr: 'stderr' };
  }

  /** The terminal's width, if the running command prints there. */
  get columns(): number | undefined {
    return routesOf(this.descriptors).stdout && this.request.columns;
  }

  async with<T>(descriptors: Descriptors, work: () => Promise<T>): Promise<T> {
    const before = this.descriptors;
    this.descriptors = descriptors;
    try {
      return await work();
    } finally {
      this.descriptors = before;
    }
  }

  /** Prints the part of a command's output that is for the console, and gives the rest. */
  async print(result: ExecResult): Promise<ExecResult> {
    const { stdout, stderr, areJoined } = routesOf(this.descriptors);
    if (stdout && result.stdout !== '') await this.host.write(stdoutOf(result), stdout);
    if (stderr && result.stderr !== '') await this.host.write(result.stderr, stderr);
    // Where both streams are gathered together, as one they keep their order.
    if (areJoined && !stdout && result.stdout === '')
      return { stdout: result.stderr, stderr: '', exitCode: result.exitCode };
    return {
      ...result,
      stdout: stdout ? '' : result.stdout,
      stderr: stderr ? '' : result.stderr,
      internalOutputAccounting: {
        stdout: stdout ? 0 : (result.internalOutputAccounting?.stdout ?? 0),
        stderr: stderr ? 0 : (result.internalOutputAccounting?.stderr ?? 0),
      },
    };
  }

  async pauseIfDue(): Promise<void> {
    if (performance.now() - this.pausedAt < SLICE_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.pausedAt = performance.now();
  }
}
