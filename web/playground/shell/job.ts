import { GitError, type EditRequest, type Handle, type RunOptions } from '../../client/index.ts';
import { reasonOf, unlessMissing, WITHOUT_SIZE } from '../files.ts';
import { parentOf } from '../paths.ts';
import { formatBytes, messageOf } from '../text.ts';
import { INTERRUPTED, type Console, type Write } from './console.ts';
import { commandIndex } from './git-command.ts';
import { runOnTerminal } from './git-on-terminal.ts';
import { GitSettings } from './git-settings.ts';
import { LIMITS } from './limits.ts';
import { newMemory } from './memory.ts';
import type { GitReply, GitRequest, Host, Memory, ScriptRequest } from './protocol.ts';
import { filesOf } from './store-files.ts';
import { withBash } from './threads.ts';
import { UndoStep } from './undo-step.ts';
import { quote } from './words.ts';

export interface JobOptions {
  readonly step: UndoStep;
  readonly console: Console;
  /** How many hooks and aliases the job is inside of. */
  readonly depth: number;
  /** Whether the line is one command. An editor that it opens need not be waited for. */
  readonly isOneCommand?: boolean;
  /** Whether the line is one git command, which is a step for undo by itself. */
  readonly isOneGitCommand?: boolean;
  /** Variables that git is given whatever the script has set. */
  readonly fixedEnv?: Readonly<Record<string, string>>;
}

/** The page's side of a running line, hook or alias: it runs git for bash, and gives it the files and the console. */
export class Job {
  constructor(private readonly options: JobOptions) {}

  /** Runs a script in bash, and gives what the shell then remembers. */
  async runScript(request: Omit<ScriptRequest, 'columns' | 'history'>): Promise<Memory> {
    const { console, depth } = this.options;
    if (depth > LIMITS.depth) {
      console.write(`bash: hooks and aliases are nested more than ${LIMITS.depth} deep\n`, 'stderr');
      return { ...request.memory, exitCode: 126 };
    }
    const limiter = new AbortController();
    const stop = (): void => limiter.abort();
    const outer = console.signal ?? AbortSignal.timeout(LIMITS.seconds * 1000);
    if (outer.aborted) stop();
    outer.addEventListener('abort', stop);

    let printed = 0;
    const count = (length: number): void => {
      printed += length;
      if (printed > LIMITS.bytes) stop();
    };
    const write: Write = (text, stream, coloured) => {
      if (!limiter.signal.aborted) console.write(text, stream, coloured);
      count(text.length);
    };
    const limited = new Job({ ...this.options, console: { ...console, signal: limiter.signal, write } });
    const { columns, history } = console;
    const host = limited.host(limiter.signal);
    try {
      const memory = await withBash(
        (bash) => bash.run({ ...request, columns, history }, host),
        limiter.signal,
      );
      if (memory && !limiter.signal.aborted) return memory;
      if (console.signal?.aborted) return { ...(memory ?? request.memory), exitCode: INTERRUPTED };
      const limit = outer.aborted ? `${LIMITS.seconds} seconds` : `${formatBytes(LIMITS.bytes)} of output`;
      console.write(`\nbash: stopped at the limit of ${limit}\n`, 'stderr');
      return { ...(memory ?? request.memory), exitCode: 126 };
    } finally {
      outer.removeEventListener('abort', stop);
      // Whatever the script has left running must not outlast its line.
      stop();
    }
  }

  /** Output for the console is written as it comes, and the rest is returned. */
  async git(request: GitRequest): Promise<GitReply> {
    const { console } = this.options;
    const { routes } = request;
    const stdout: (string | Uint8Array)[] = [];
    let stderr = '';
    const write: Write = (text, stream, coloured) => {
      const route = routes[stream];
      if (route) console.write(text, route, coloured);
      else if (stream === 'stdout' || routes.areJoined) stdout.push(text);
      else stderr += text;
    };
    const writeBytes: Console['writeBytes'] = (bytes, stream) => {
      const route = routes[stream];
      if (route && console.writeBytes) console.writeBytes(bytes, route);
      else if (!route && stream === 'stdout') stdout.push(bytes);
      else write(new TextDecoder().decode(bytes), stream);
    };
    const columns = routes.stdout && console.columns;
    const exitCode = await this.runGit(request, { ...console, columns, write, writeBytes });
    return { exitCode, stdout: new Uint8Array(await new Blob(stdout as BlobPart[]).arrayBuffer()), stderr };
  }

  private host(signal: AbortSignal): Host {
    const { console, step } = this.options;
    return {
      files: filesOf(step, signal),
      git: async (request) => {
        const reply = await this.git(request);
        await console.drained?.();
        return reply;
      },
      async write(data, stream) {
        if (typeof data === 'string') console.write(data, stream);
        else if (console.writeBytes) console.writeBytes(data, stream);
        else console.write(new TextDecoder().decode(data), stream);
        await console.drained?.();
      },
      readLine: async () => console.onInput?.(),
      edit: (path, waits) =>
        this.edit(path, waits).catch((error: unknown) => Promise.reject(new Error(reasonOf(error)))),
      clear: async () => console.clear?.(),
    };
  }

  private async runGit(request: GitRequest, console: Console): Promise<number> {
    const { step, depth, fixedEnv, isOneGitCommand } = this.options;
    const { argv, cwd, stdin, routes } = request;
    const { signal, columns, write, onProgress } = console;
    signal?.throwIfAborted();
    const env = { ...console.env, ...request.env, ...fixedEnv, SHLVL: String(depth) };
    const settings = new GitSettings(await step.forReading(), argv, { cwd, env });
    const alias = step.isRecorded ? await settings.alias() : undefined;
    // Git would hand such an alias to `runProgram`, but there it could not push to a server, nor see the terminal.
    if (alias?.startsWith('!') && commandIndex(argv) === 0) {
      const { top = cwd, prefix } = await settings.aliasDirectory();
      const args = argv.slice(1);
      const memory = newMemory(top, { ...request.env, GIT_PREFIX: prefix });
      const script = [alias.slice(1), ...args.map(quote)].join(' ');
      const job = new Job({ step, console, fixedEnv, depth: depth + 1 });
      return (await job.runScript({ script, args, memory, stdin })).exitCode;
    }

    const isInGroup = step.isRecorded && !isOneGitCommand && (await settings.fitsInGroup(alias));
    if (!isInGroup) await step.end();
    const git = await (isInGroup ? step.forWriting() : step.forReading());
    const runEditor = async (edit: EditRequest): Promise<string> => {
      const editor = await new GitSettings(git, argv, { cwd, env }).scriptedEditor(edit);
      if (editor !== undefined) return this.editByScript(git, editor, edit, request);
      if (console.onEdit) return console.onEdit(edit);
      throw new Error('there is no editor here');
    };
    // Git then does what it does after an editor's error: a merge, for one, stays under way.
    const onEdit = (edit: EditRequest): Promise<string> =>
      runEditor(edit).catch((error: unknown) => {
        throw new GitError('program-failed', messageOf(error));
      });
    const onInput = stdin === undefined ? console.onInput : undefined;
    const options: RunOptions = { cwd, env, stdin, signal, onInput, onEdit, onProgress, columns };
    if (columns !== undefined) return runOnTerminal({ git, argv, alias, options, console });
    const isText = routes.stdout ? !this.options.console.writeBytes : routes.areJoined;
    if (isText) return (await git.run(argv, { ...options, onOutput: write })).exitCode;
    const { exitCode, stdout, stderr } = await git.runBytes(argv, options);
    if (stderr !== '') write(stderr, 'stderr');
    console.writeBytes?.(stdout, 'stdout');
    return exitCode;
  }

  /** The waiting command has the files on a fork of its own, so the editor gets the text in a group that is dropped. */
  private async editByScript(
    git: Handle,
    editor: string,
    { path, text }: EditRequest,
    request: GitRequest,
  ): Promise<string> {
    const { console, depth, fixedEnv } = this.options;
    let edited: string | undefined;
    const edit = async (group: Handle): Promise<never> => {
      const fs = group.fs.promises;
      await fs.mkdir(parentOf(path), { recursive: true });
      await fs.writeFile(path, text);
      const job = new Job({ step: new UndoStep(group), console, fixedEnv, depth: depth + 1 });
      const memory = newMemory(request.cwd, request.env);
      const { exitCode } = await job.runScript({ script: `${editor} ${quote(path)}`, args: [path], memory });
      if (exitCode === 0) edited = await fs.readFile(path, 'utf8');
      throw new Error(`There was a problem with the editor '${editor}'.`);
    };
    return git.group(edit).catch((error: unknown) => edited ?? Promise.reject(error as Error));
  }

  /** A file that the rest of the line waits for is edited in the dialog. */
  private async edit(path: string, waits: boolean): Promise<void> {
    const { console, step, isOneCommand } = this.options;
    const fs = (await step.forWriting()).fs.promises;
    if (console.edit && (isOneCommand || !waits)) {
      if (!(await unlessMissing(fs.lstat(path, WITHOUT_SIZE)))) await fs.writeFile(path, '');
      return console.edit(path);
    }
    if (console.onEdit === undefined) throw new Error('there is no editor here');
    const bytes = await unlessMissing(fs.readFile(path));
    const text = bytes?.toString() ?? '';
    if (text.includes('\ufffd')) throw new Error('it is not text in UTF-8');
    await fs.writeFile(path, await console.onEdit({ purpose: 'other', path, text }));
  }
}
