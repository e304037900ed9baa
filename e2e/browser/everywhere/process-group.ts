import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

const running = new Set<ProcessGroup>();
process.on('exit', () => running.forEach((group) => group.signal('SIGKILL')));

/** A program and all that it starts. */
export class ProcessGroup {
  private readonly child: ChildProcess;
  private readonly closed: Promise<unknown>;
  private printed = '';

  constructor(
    private readonly command: string[],
    env: NodeJS.ProcessEnv = {},
  ) {
    const [program = '', ...args] = command;
    this.child = spawn(program, args, { detached: true, env: { ...process.env, ...env } });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (chunk) => (this.printed = (this.printed + chunk).slice(-20_000)));
    }
    // The pipes close when the last process that holds them has ended.
    this.closed = once(this.child, 'close').catch((error: Error) => (this.printed += error.message));
    running.add(this);
  }

  get pid() {
    return this.child.pid;
  }

  /** Waits for `work`. It fails, with what the program printed, if the program ends first. */
  async during<Value>(work: Promise<Value>): Promise<Value> {
    const ended = this.closed.then(() => {
      throw new Error(`${this.command.join(' ')} has ended:\n${this.printed}`);
    });
    return Promise.race([work, ended]);
  }

  /** Waits until the program has printed something that matches, and gives the pattern's first group. */
  async prints(pattern: RegExp) {
    for (;;) {
      const match = pattern.exec(this.printed);
      if (match) return match[1] ?? '';
      await this.during(once(AbortSignal.timeout(20), 'abort'));
    }
  }

  signal(name: NodeJS.Signals) {
    try {
      if (this.pid !== undefined) process.kill(-this.pid, name);
    } catch {
      // All of the group has ended already.
    }
  }

  async end(signal: NodeJS.Signals = 'SIGKILL') {
    if (running.delete(this)) this.signal(signal);
    await this.closed;
  }
}
