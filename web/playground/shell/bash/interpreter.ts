import type { ExecOptions, ExecResult } from 'just-bash/browser';
import {
  Interpreter,
  type CommandNode,
  type InterpreterOptions,
  type InterpreterState,
  type Pipeline,
  type Script,
} from 'virtual:just-bash';
import { toByteString } from '../../byte-strings.ts';
import { reasonOf } from '../../files.ts';
import { isWithin, relativePath } from '../../paths.ts';
import { gathered, redirected, type Descriptors } from './descriptors.ts';
import { FileError } from './file-system.ts';
import { HELP } from './help.ts';
import { DONE } from './program.ts';
import type { ScriptRun } from './script-run.ts';

/** The programs whose children print where they themselves do. Others, such as `find`, gather that output. */
const LAUNCHERS = new Set(['bash', 'sh', 'env', 'time', 'timeout']);
const SIZE_READERS = /^(ls .*-\w*[lsS]|find .*-(size|empty|printf|ls)|(\[|test) .*-s |(stat|du|file|tar) )/;

/** How each command of the running pipelines differs from its surroundings. */
const pipes = new WeakMap<CommandNode, { readsPipe: boolean; writesPipe: boolean; withStderr: boolean }>();

/**
 * just-bash gathers all output, and gives it when the script has ended. This interpreter keeps track of where each
 * command's output is going, so that what is for the console is printed at once, and git knows if it has a terminal.
 */
export class LiveInterpreter extends Interpreter {
  /** Whether a script that starts now is a command's own, as with `eval`, and not the inside of a `$(…)`. */
  private isLaunching = true;

  constructor(
    options: InterpreterOptions,
    readonly state: InterpreterState,
    private readonly run: ScriptRun,
  ) {
    const exec: InterpreterOptions['exec'] = (script, childOptions, inheritsStdin) => {
      const start = (): Promise<ExecResult> =>
        options.exec(script, this.forChild(childOptions), inheritsStdin);
      return this.isLaunching ? start() : this.gathering(start);
    };
    super({ ...options, exec }, state);
  }

  override executeScript(script: Script): Promise<ExecResult> {
    const execute = (): Promise<ExecResult> => super.executeScript(script);
    return this.isLaunching ? execute() : this.gathering(execute);
  }

  override executePipeline(pipeline: Pipeline): Promise<ExecResult> {
    const { commands, pipeStderr } = pipeline;
    for (const [at, command] of commands.entries()) {
      const writesPipe = at < commands.length - 1;
      pipes.set(command, { readsPipe: at > 0, writesPipe, withStderr: pipeStderr?.[at] ?? false });
    }
    return super.executePipeline(pipeline);
  }

  override async executeCommand(node: CommandNode, stdin: string, ownsStdin?: boolean): Promise<ExecResult> {
    const { run } = this;
    await run.pauseIfDue();
    const outside = this.withPipes(node);
    const inside = node.redirections.reduce(redirected, this.afterExec(outside));
    const execute = (): Promise<ExecResult> =>
      super.executeCommand(node, stdin, ownsStdin).catch((error: unknown) => this.failedRedirection(error));
    const result = await run.with(inside, () => this.launching(false, execute));
    return run.with(outside, () => run.print(result));
  }

  override async runCommand(
    name: string,
    args: string[],
    quoted: boolean[],
    stdin: string,
    ...more: unknown[]
  ): Promise<ExecResult> {
    const { run } = this;
    if (name === 'help' && args.length === 0) return { ...DONE, stdout: HELP };
    if (name === 'compgen' && args.join() === '-c')
      return { ...DONE, stdout: `${[...run.fs.programs].sort().join('\n')}\n` };
    if (name === 'read' && this.readsTerminal(args)) return this.readFromTerminal(args, more);
    run.fs.wantsSizes = SIZE_READERS.test([name, ...args.slice(0, 20), ''].join(' '));
    const launches = LAUNCHERS.has(name) || !run.fs.programs.has(name);
    try {
      const result = await this.launching(launches, () =>
        super.runCommand(name, args, quoted, stdin, ...more),
      );
      if (name === 'cd' || name === 'pushd') await run.fs.makeIfUsual(this.state.cwd);
      if (name !== 'exec' || args.length === 0) return result;
      // The program has taken the shell's place, so nothing runs after it.
      await run.print(result);
      return await super.runCommand('exit', [String(result.exitCode)], [], '');
    } finally {
      // `[[ -s file ]]` is no program.
      run.fs.wantsSizes = true;
    }
  }

  private withPipes(node: CommandNode): Descriptors {
    let { readsTerminal, stdout, stderr } = this.run.descriptors;
    const pipe = pipes.get(node);
    if (pipe?.readsPipe) readsTerminal = false;
    if (pipe?.writesPipe) stdout = gathered();
    if (pipe?.withStderr) stderr = stdout;
    return { readsTerminal, stdout, stderr };
  }

  /** What `exec > file` and its like have left is applied by just-bash to each command's gathered output. */
  private afterExec({ readsTerminal, stdout, stderr }: Descriptors): Descriptors {
    const opened = this.state.fileDescriptors;
    return {
      readsTerminal: readsTerminal && !opened?.has(0),
      stdout: opened?.has(1) ? gathered() : stdout,
      stderr: opened?.has(2) ? gathered() : stderr,
    };
  }

  private gathering(work: () => Promise<ExecResult>): Promise<ExecResult> {
    return this.run.with({ ...this.run.descriptors, stdout: gathered() }, work);
  }

  private async launching(isLaunching: boolean, work: () => Promise<ExecResult>): Promise<ExecResult> {
    const before = this.isLaunching;
    this.isLaunching = isLaunching;
    try {
      return await work();
    } finally {
      this.isLaunching = before;
    }
  }

  /** A child shell has the exported variables, and no others. */
  private forChild(options: ExecOptions = {}): ExecOptions {
    const env = options.replaceEnv ? options.env : { ...this.buildExportedEnv(), ...options.env };
    return {
      cwd: this.state.cwd,
      ...options,
      env: { IFS: ' \t\n', OPTIND: '1', ...env },
      replaceEnv: true,
      rawScript: true,
    };
  }

  private failedRedirection(error: unknown): ExecResult {
    if (!(error instanceof FileError)) throw error;
    const { cwd } = this.state;
    const path = isWithin(cwd, error.path) ? relativePath(cwd, error.path) : error.path;
    return { stdout: '', stderr: `bash: ${path}: ${reasonOf(error)}\n`, exitCode: 1 };
  }

  private readsTerminal(args: readonly string[]): boolean {
    return this.run.descriptors.readsTerminal && !args.some((it) => /^-\w*u/.test(it));
  }

  private async readFromTerminal(args: string[], more: unknown[]): Promise<ExecResult> {
    const { host } = this.run;
    const prompt = args[args.findIndex((it) => /^-\w*p$/.test(it)) + 1 || args.length];
    if (prompt !== undefined) await host.write(prompt, 'stderr');
    const line = await host.readLine();
    const stdin = line === undefined ? '' : toByteString(new TextEncoder().encode(`${line}\n`));
    return super.runCommand('read', args, [], stdin, ...more);
  }
}
