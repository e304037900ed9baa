/** just-bash as `scripts/build/just-bash.ts` prepares it. Of its interpreter, only what the shell uses is declared. */
declare module 'virtual:just-bash' {
  import type { Bash as Unchanged, ExecOptions, ExecResult } from 'just-bash/browser';

  export { getCommandNames } from 'just-bash/browser';

  export type Script = ReturnType<Unchanged['transform']>['ast'];
  export type Pipeline = Script['statements'][number]['pipelines'][number];
  export type CommandNode = Pipeline['commands'][number];
  export type Redirection = CommandNode['redirections'][number];

  export interface InterpreterState {
    /** All variables, exported or not, and the aliases. */
    env: Map<string, string>;
    exportedVars: Set<string>;
    functions: Map<string, unknown>;
    cwd: string;
    previousDir: string;
    lastExitCode: number;
    options: Record<string, boolean>;
    shoptOptions: Record<string, boolean>;
    /** The descriptors that `exec` has opened. */
    fileDescriptors?: Map<number, string>;
  }

  export interface InterpreterOptions {
    /** Starts a child shell, as `bash` and `xargs` do. */
    exec(script: string, options?: ExecOptions, inheritsStdin?: boolean): Promise<ExecResult>;
  }

  export class Interpreter {
    constructor(options: InterpreterOptions, state: InterpreterState);
    buildExportedEnv(): Record<string, string>;
    executeScript(script: Script): Promise<ExecResult>;
    executePipeline(pipeline: Pipeline): Promise<ExecResult>;
    executeCommand(node: CommandNode, stdin: string, ownsStdin?: boolean): Promise<ExecResult>;
    runCommand(
      name: string,
      args: string[],
      quoted: boolean[],
      stdin: string,
      ...more: unknown[]
    ): Promise<ExecResult>;
  }

  export class Bash extends Unchanged {
    /** Called for each script that `exec` or a program starts. It must be supplied. */
    createInterpreter: (options: InterpreterOptions, state: InterpreterState) => Interpreter;
  }
}
