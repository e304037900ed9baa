import type { BashOptions, CommandName } from 'just-bash/browser';
import { Bash, getCommandNames, type InterpreterState } from 'virtual:just-bash';
import { toByteString } from '../../byte-strings.ts';
import { LIMITS } from '../limits.ts';
import type { BashEngine, Host, Memory, ScriptRequest } from '../protocol.ts';
import { LiveInterpreter } from './interpreter.ts';
import { PROGRAM_NAMES, programsFor } from './programs.ts';
import { ScriptRun } from './script-run.ts';
import { exportAll, memoryOf, recall } from './state.ts';
import { isUnfinished } from './unfinished.ts';

/** These need Node, or have nothing to do with git. */
const LEFT_OUT = ['gzip', 'gunzip', 'zcat', 'html-to-markdown'];
const BUNDLED = getCommandNames().filter((name) => !LEFT_OUT.includes(name)) as CommandName[];
const PROGRAMS = new Set([...BUNDLED, ...PROGRAM_NAMES]);
/** The shell's own commands that are worth completing. */
const BUILTINS = [
  'cd',
  'eval',
  'exit',
  'export',
  'popd',
  'pushd',
  'read',
  'set',
  'source',
  'test',
  'type',
  'unset',
];
const DAY_MS = 24 * 60 * 60 * 1000;

const OPTIONS: BashOptions = {
  commands: BUNDLED,
  // It would replace globals of the whole thread, which in Node is git's too. Nothing here runs a script's JavaScript.
  defenseInDepth: false,
  executionLimits: {
    maxCommandCount: LIMITS.commands,
    maxLoopIterations: LIMITS.commands,
    maxBraceExpansionResults: LIMITS.braceWords,
    maxStringLength: LIMITS.bytes,
    maxOutputSize: LIMITS.bytes,
    // A line may wait for a person. The page keeps the time.
    maxExecutionTimeMs: 7 * DAY_MS,
  },
};

/** Runs scripts with just-bash. It is given no way to the network. */
export class Engine implements BashEngine {
  private running = new AbortController();

  async run(request: ScriptRequest, host: Host): Promise<Memory> {
    const { signal } = (this.running = new AbortController());
    const run = new ScriptRun(request, host);
    run.fs.programs = PROGRAMS;
    const bash = new Bash({
      ...OPTIONS,
      fs: run.fs,
      cwd: request.memory.cwd,
      customCommands: programsFor(run),
    });
    let top: InterpreterState | undefined;
    bash.createInterpreter = (options, state) => {
      if (top) exportAll(state);
      else recall((top = state), request);
      return new LiveInterpreter(options, state, run);
    };

    const stdin = request.stdin && toByteString(request.stdin);
    const result = await bash.exec(request.script, { signal, stdin, stdinKind: 'bytes', rawScript: true });
    // Where just-bash reports a limit, it advises its host to raise it.
    const stderr = result.stderr.replace(/, increase executionLimits\.\w+/g, '');
    if (!signal.aborted) await run.print({ ...result, stderr, stdoutKind: 'text' });
    return top ? memoryOf(top, result.exitCode) : { ...request.memory, exitCode: result.exitCode };
  }

  async stop(): Promise<void> {
    this.running.abort();
  }

  async isUnfinished(script: string): Promise<boolean> {
    return isUnfinished(script);
  }

  async commandNames(): Promise<string[]> {
    return [...PROGRAMS, ...BUILTINS];
  }
}
