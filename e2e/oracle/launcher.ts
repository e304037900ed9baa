// Starting a program copies the memory map of the process that starts it, and a test runner is large. So a small
// process starts git for it. The two talk through named pipes, which can be waited on without an event loop.
import { spawn, spawnSync, type SpawnSyncOptions, type SpawnSyncReturns } from 'node:child_process';
import * as fs from 'node:fs';
import { receive, send } from './launcher-messages.js';

type Result = Pick<SpawnSyncReturns<Buffer>, 'status' | 'stdout' | 'stderr' | 'error'>;

export class Launcher {
  private readonly requests: number;
  private readonly answers: number;

  /** The pipes are made in `directory`. The small process ends when this one does. */
  constructor(directory: string) {
    const pipes = [`${directory}/requests`, `${directory}/answers`];
    const made = spawnSync('mkfifo', pipes);
    if (made.status !== 0) throw made.error ?? new Error(String(made.stderr));
    const script = `${import.meta.dirname}/launcher-process.js`;
    spawn(process.execPath, [script, ...pipes], { stdio: 'ignore', env: {} }).unref();
    this.requests = fs.openSync(pipes[0], 'w');
    this.answers = fs.openSync(pipes[1], 'r');
  }

  /** Like `spawnSync`. */
  run(program: string, args: string[], options: SpawnSyncOptions): Result {
    send(this.requests, { program, args, options, umask: process.umask() });
    const result = receive(this.answers);
    if (result === undefined) throw new Error('the process that starts programs has ended');
    return result;
  }
}
