import { GitError, type Git } from '../../client/index.ts';
import { isDirectory } from '../files.ts';
import { resolvePath } from '../paths.ts';
import { messageOf } from '../text.ts';
import { INTERRUPTED, type Console } from './console.ts';
import { Job } from './job.ts';
import { newMemory } from './memory.ts';
import { parsePlain, PLAIN_NAMES, type PlainCommand, type PlainPart } from './plain-line.ts';
import type { GitRequest, Memory } from './protocol.ts';
import { recordGit } from './rehearsal.ts';
import { withBash } from './threads.ts';
import { labelOf, UndoStep } from './undo-step.ts';
import { quote, tokenize } from './words.ts';

export { INTERRUPTED, type Console };

const TO_CONSOLE = { stdout: 'stdout', stderr: 'stderr', areJoined: false } as const;

export interface ShellOptions {
  /** With `false`, a line is not made one step for undo. That is quicker, for a set-up whose history is cleared. */
  readonly undoable?: boolean;
}

/** Bash and git on a store. It needs no DOM. docs/shell.md describes it. */
export class Shell {
  private memory: Memory;

  constructor(
    readonly git: Git,
    /** The directory that it was opened in. `~` is the top of the store. */
    readonly home: string,
    cwd: string = home,
    private readonly options: ShellOptions = {},
  ) {
    this.memory = newMemory(cwd);
  }

  get cwd(): string {
    return this.memory.cwd;
  }

  set cwd(cwd: string) {
    this.memory = { ...this.memory, cwd, previousCwd: this.cwd };
  }

  /** Runs a line, which may hold newlines, and gives its exit code. Whatever goes wrong is written to the console. */
  async run(line: string, console: Console): Promise<number> {
    const parts = this.plainParts(line);
    const isOneGitCommand = parts?.length === 1 && parts[0]?.command.name === 'git';
    const isGrouped = this.options.undoable !== false;
    const step = new UndoStep(this.git, isGrouped ? { label: labelOf(line), cwd: this.cwd } : undefined);
    const isOneCommand =
      parts === undefined && line.length < 1000 && tokenize(line).every(({ kind }) => kind === 'word');
    // The editor sees a file only once the line has been stored.
    let opened: string | undefined;
    const edit = console.edit && ((path: string): void => void (opened = path));
    const job = new Job({ step, console: { ...console, edit }, depth: 0, isOneCommand, isOneGitCommand });
    try {
      try {
        if (parts) await this.runPlain(parts, job, step, console);
        else this.memory = await job.runScript({ script: line, memory: this.memory });
      } finally {
        // What a line did before it was stopped stays done.
        await step.end();
        if (opened !== undefined) console.edit?.(opened);
      }
    } catch (error) {
      this.memory = { ...this.memory, exitCode: report(error, console) };
    }
    return this.memory.exitCode;
  }

  /** Whether the line ends inside a quote, a loop or a here-document, so that more must be read before it can run. */
  async isUnfinished(line: string): Promise<boolean> {
    if (parsePlain(line)) return false;
    // If bash cannot be loaded, running the line will say so.
    const asking = withBash((bash) => bash.isUnfinished(line), AbortSignal.timeout(60_000));
    return (await asking.catch(() => false)) ?? false;
  }

  /** All that a line can start with. */
  async commandNames(): Promise<string[]> {
    const programs = (await withBash((bash) => bash.commandNames())) ?? [];
    return [...new Set([...programs, ...this.memory.defined])].sort();
  }

  /** What git would be run with, if the line is one git command. Nothing is changed. */
  async gitCommandOf(
    line: string,
    signal: AbortSignal,
  ): Promise<Pick<GitRequest, 'argv' | 'env'> | undefined> {
    const [part, ...others] = this.plainParts(line) ?? [];
    if (part === undefined) return recordGit(this.git, line, this.memory, signal);
    if (part.command.name !== 'git' || others.length > 0) return undefined;
    return { argv: part.command.argv, env: { ...this.memory.exported, ...part.command.env } };
  }

  private plainParts(line: string): PlainPart[] | undefined {
    const { hasOptions, defined } = this.memory;
    return hasOptions || defined.some((name) => PLAIN_NAMES.includes(name)) ? undefined : parsePlain(line);
  }

  private async runPlain(
    parts: readonly PlainPart[],
    job: Job,
    step: UndoStep,
    { signal }: Console,
  ): Promise<void> {
    let exitCode = 0;
    for (const { after, command } of parts) {
      if (signal?.aborted) exitCode = INTERRUPTED;
      else if (after !== (exitCode === 0 ? '||' : '&&')) exitCode = await this.runCommand(command, job, step);
    }
    this.memory = { ...this.memory, exitCode };
  }

  private async runCommand(command: PlainCommand, job: Job, step: UndoStep): Promise<number> {
    const { cwd, exported } = this.memory;
    if (command.name === 'true') return 0;
    if (command.name === 'git') {
      const env = { ...exported, ...command.env };
      return (await job.git({ argv: command.argv, cwd, env, stdin: undefined, routes: TO_CONSOLE })).exitCode;
    }

    const fs = (await step.forWriting()).fs.promises;
    // A call that fails has changed nothing. Bash tries it again, and words the error.
    const leaveToBash = async (script: string): Promise<number> =>
      (this.memory = await job.runScript({ script, memory: this.memory })).exitCode;
    if (command.name === 'write') {
      const { path, text, flag } = command;
      return fs.writeFile(resolvePath(cwd, path), text, { flag }).then(
        () => 0,
        () => leaveToBash(`printf %s ${quote(text)} ${flag === 'w' ? '>' : '>>'} ${quote(path)}`),
      );
    }
    const { name, options, paths } = command;
    for (const [at, typed] of paths.entries()) {
      const path = resolvePath(cwd, typed);
      try {
        if (name === 'mkdir') await fs.mkdir(path, { recursive: options.length > 0 });
        else if (name === 'touch') await fs.writeFile(path, '', { flag: 'wx' });
        else if (name === 'rm') await fs.unlink(path);
        else if (await isDirectory(fs, path)) this.cwd = path;
        else throw new Error('it is not a directory');
      } catch {
        return leaveToBash([name, ...options, ...paths.slice(at)].map(quote).join(' '));
      }
    }
    return 0;
  }
}

/** Writes why a line failed, and gives its exit code. */
function report(error: unknown, console: Console): number {
  if (console.signal?.aborted && !(error instanceof GitError && error.code !== 'aborted')) return INTERRUPTED;
  const hint = error instanceof GitError && error.hint ? `hint: ${error.hint}\n` : '';
  console.write(`error: ${messageOf(error)}\n${hint}`, 'stderr');
  return 1;
}
