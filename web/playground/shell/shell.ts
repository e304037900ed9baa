import { GitError, type Git, type RunOptions, type Stream } from '../../client/index.ts';
import { unlessMissing, WITHOUT_SIZE } from '../files.ts';
import { resolvePath } from '../paths.ts';
import { messageOf } from '../text.ts';
import { reasonOf, splitFlags, type Builtin } from './builtin.ts';
import { FILE_COMMANDS } from './file-commands.ts';
import { runOnTerminal, type Write } from './git-command.ts';
import { expand } from './glob.ts';
import { parseLine, type Command, type Pipeline } from './parse.ts';
import { ShellSyntaxError } from './words.ts';

export const INTERRUPTED = 130;

/** Whoever a line is run for. */
export interface Console extends Pick<RunOptions, 'signal' | 'env' | 'onInput' | 'onEdit' | 'onProgress'> {
  /** The terminal's width. Without one, the output is as for a script. */
  readonly columns?: number;
  readonly write: Write;
  clear?(): void;
  /** Opens a file in the editor. */
  edit?(path: string): void;
}

type Chunk = string | Uint8Array;

/** Where a command's input comes from, and the lists that gather the output that is not for the console. */
interface Streams extends Partial<Record<Stream, Chunk[]>> {
  stdin: Uint8Array;
}

/** Git, and the few other commands that tutorials use. */
export class Shell {
  private previousCwd: string;

  constructor(
    readonly git: Git,
    /** Where `cd` alone leads. */
    readonly home: string,
    public cwd: string = home,
  ) {
    this.previousCwd = cwd;
  }

  get commandNames(): string[] {
    return ['git', ...Object.keys(this.builtins({ write: () => undefined }))].sort();
  }

  /** Runs a line, and gives its exit code. Whatever goes wrong is written to the console. */
  async run(line: string, console: Console): Promise<number> {
    try {
      let exitCode = 0;
      for (const pipeline of parseLine(line)) {
        if (console.signal?.aborted) return INTERRUPTED;
        if (pipeline.after === (exitCode === 0 ? 'failure' : 'success')) continue;
        exitCode = await this.runPipeline(pipeline, console);
      }
      return exitCode;
    } catch (error) {
      if (error instanceof GitError && error.code === 'aborted') return INTERRUPTED;
      const hint = error instanceof GitError && error.hint ? `hint: ${error.hint}\n` : '';
      console.write(`error: ${messageOf(error)}\n${hint}`, 'stderr');
      return error instanceof ShellSyntaxError ? 2 : 1;
    }
  }

  /** A command's words, with globs expanded. */
  async wordsOf({ words }: Command): Promise<string[]> {
    return (await Promise.all(words.map((word) => expand(this.git.fs.promises, this.cwd, word)))).flat();
  }

  private async runPipeline({ commands }: Pipeline, console: Console): Promise<number> {
    let exitCode = 0;
    let stdin: Uint8Array = new Uint8Array();
    for (const command of commands) {
      const stdout: Chunk[] | undefined = command === commands.at(-1) ? undefined : [];
      exitCode = await this.runRedirected(command, { stdin, stdout }, console);
      stdin = await joined(stdout ?? []);
    }
    return exitCode;
  }

  private async runRedirected(command: Command, streams: Streams, console: Console): Promise<number> {
    const fs = this.git.fs.promises;
    const words = await this.wordsOf(command);
    const files = new Map<string, Chunk[]>();
    for (const redirection of command.redirections) {
      if (redirection.operator === '2>&1') {
        streams.stderr = streams.stdout;
        continue;
      }
      const { operator, target } = redirection;
      const path = resolvePath(this.cwd, target.text);
      const chunks: Chunk[] = [];
      if (operator !== '<') streams[operator.startsWith('2') ? 'stderr' : 'stdout'] = chunks;
      if (path === '/dev/null') continue;
      try {
        if (operator === '<') {
          streams.stdin = await fs.readFile(path);
          continue;
        }
        const kept = operator.endsWith('>>') ? await unlessMissing(fs.readFile(path)) : undefined;
        // A file that cannot be written must stop the command before it runs.
        if (kept === undefined) await fs.writeFile(path, '');
        else chunks.push(kept);
        files.set(path, chunks);
      } catch (error) {
        console.write(`error: ${target.text}: ${reasonOf(error)}\n`, 'stderr');
        return 1;
      }
    }
    const exitCode = await this.runWords(words, streams, {
      ...console,
      env: { ...console.env, ...command.env },
    });
    for (const [path, chunks] of files) await fs.writeFile(path, await joined(chunks));
    return exitCode;
  }

  private async runWords([name, ...words]: string[], streams: Streams, console: Console): Promise<number> {
    const write = (data: Chunk, stream: Stream, coloured?: boolean): void => {
      if (streams[stream]) streams[stream].push(data);
      else console.write(typeof data === 'string' ? data : new TextDecoder().decode(data), stream, coloured);
    };
    const columns = streams.stdout ? undefined : console.columns;
    if (name === undefined) return 0;
    if (name === 'git') {
      const { signal, env, onInput, onEdit, onProgress } = console;
      const options = {
        cwd: this.cwd,
        stdin: streams.stdin,
        signal,
        env,
        onInput,
        onEdit,
        onProgress,
        columns,
      };
      if (columns !== undefined) return runOnTerminal(this.git, words, options, write);
      return (await this.git.run(words, { ...options, onOutput: write })).exitCode;
    }

    const builtins = this.builtins(console);
    const builtin = Object.hasOwn(builtins, name) ? builtins[name] : undefined;
    if (builtin === undefined) {
      write(`${name}: command not found\nhint: \`help\` lists the commands of this shell.\n`, 'stderr');
      return 127;
    }
    let exitCode = 0;
    const fail = (reason: string): void => {
      write(`${name}: ${reason}\n`, 'stderr');
      exitCode = 1;
    };
    const resolve = (path: string): string => {
      if (path === '') throw new Error('No such file or directory');
      return resolvePath(this.cwd, path);
    };
    try {
      await builtin.run({
        ...splitFlags(builtin, words),
        fs: this.git.fs.promises,
        stdin: streams.stdin,
        columns,
        resolve,
        print: (data) => write(data, 'stdout'),
        async forEach(names, action) {
          for (const each of names) {
            try {
              await action(resolve(each), each);
            } catch (error) {
              fail(`${each}: ${reasonOf(error)}`);
            }
          }
        },
      });
    } catch (error) {
      fail(reasonOf(error));
    }
    return exitCode;
  }

  private builtins(console: Console): Readonly<Record<string, Builtin>> {
    const builtins: Record<string, Builtin> = {
      ...FILE_COMMANDS,
      cd: {
        usage: '[directory]',
        summary: 'Change directory.',
        flags: '',
        run: ({ operands: [typed = '~'], forEach }) => {
          const target = typed === '-' ? this.previousCwd : typed.replace(/^~(?=\/|$)/, () => this.home);
          return forEach([target], (path) => this.enter(path));
        },
      },
      pwd: { usage: '', summary: 'Show the current directory.', run: ({ print }) => print(`${this.cwd}\n`) },
      edit: {
        usage: 'file',
        summary: 'Open a file in the editor.',
        flags: '',
        needs: 1,
        run: ({ fs, operands, forEach }) =>
          forEach(operands, async (path) => {
            if (console.edit === undefined) throw new Error('there is no editor here');
            if (!(await unlessMissing(fs.lstat(path, WITHOUT_SIZE)))) await fs.writeFile(path, '');
            console.edit(path);
          }),
      },
      clear: { usage: '', summary: 'Clear the terminal.', run: () => console.clear?.() },
      true: { usage: '', summary: 'Do nothing, and succeed.', run: () => undefined },
      help: { usage: '', summary: 'Show this list.', run: ({ print }) => print(helpOf(builtins)) },
    };
    return builtins;
  }

  private async enter(path: string): Promise<void> {
    if ((await this.git.fs.promises.stat(path, WITHOUT_SIZE)).type !== 'dir')
      throw new Error('Not a directory');
    this.previousCwd = this.cwd;
    this.cwd = path;
  }
}

async function joined(chunks: readonly Chunk[]): Promise<Uint8Array> {
  return new Uint8Array(await new Blob(chunks as BlobPart[]).arrayBuffer());
}

function helpOf(builtins: Readonly<Record<string, Builtin>>): string {
  const rows = Object.entries(builtins).map(([name, { usage, summary }]) => [`${name} ${usage}`, summary]);
  const table = [['git …', '`git help` lists its commands.'], ...rows];
  return [
    ...table.map(([usage = '', summary]) => `  ${usage.padEnd(30)}${summary}`),
    '',
    'Quotes, globs, &&, ||, ;, |, > and >> work as usual.',
    'Tab completes, Up recalls, Ctrl+C stops, Ctrl+Z undoes a git command, Ctrl+Y redoes it.',
    'Tab on an empty line, or Shift+Tab, leaves the terminal.',
    '',
  ].join('\n');
}
