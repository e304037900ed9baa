import { fatal, type GitError } from '../primitives/errors.ts';
import { relativePath, resolvePath } from '../primitives/path.ts';
import { joinLines } from '../primitives/text.ts';
import { loadConfig, type Config } from '../repository/config/config.ts';
import { findRepository, openRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import { quotePath } from '../primitives/path-quoting.ts';
import type { Repository } from '../repository/repository.ts';

/** The streams of whoever runs a line. Reading may wait for a person, and a store holds no lock meanwhile. */
export interface Terminal {
  /** Whether a person is watching, so that colour and progress are welcome. */
  readonly interactive: boolean;
  readonly columns: number;
  write(stream: 'stdout' | 'stderr', data: string | Uint8Array): void;
  /** The next line of input, without its newline. Undefined at the end. */
  readLine(): Promise<string | undefined>;
  /** All the input that is left. */
  readAll(): Promise<Uint8Array>;
}

/** What a command's `run` works with: the repository, and ways to print and read as git does. */
export class Cli {
  private opened: Repository | undefined;

  constructor(
    readonly invocation: Invocation,
    readonly terminal: Terminal,
    /** The words after the command's name as they were typed, which some reflog entries quote. */
    readonly argv: readonly string[] = [],
  ) {}

  /** Opened on first use. Outside a repository, that throws. */
  get repo(): Repository {
    return (this.opened ??= openRepository(this.invocation));
  }

  /** For commands that also work outside a repository. */
  get repoIfAny(): Repository | undefined {
    return (this.opened ??= findRepository(this.invocation));
  }

  get config(): Config {
    return this.repoIfAny?.config ?? loadConfig(this.invocation);
  }

  /** Writes to stdout as it is. */
  write(data: string | Uint8Array): void {
    this.terminal.write('stdout', data);
  }

  /** Prints a line to stdout. */
  out(line: string): void {
    this.terminal.write('stdout', `${line}\n`);
  }

  /** Prints a line to stderr. */
  err(line: string): void {
    this.terminal.write('stderr', `${line}\n`);
  }

  /** Whether `advice.<key>` is on. */
  advises(key: string): boolean {
    return this.config.bool(`advice.${key}`) ?? true;
  }

  /** Prints advice behind `hint:`, unless `advice.<key>` is off. */
  hint(text: string, key?: string): void {
    if (key !== undefined && !this.advises(key)) return;
    this.terminal.write('stderr', joinLines(text.split('\n').map((line) => `hint: ${line}`.trimEnd())));
  }

  /** Prints an error as git would, and gives its exit code. */
  report(error: GitError): number {
    this.terminal.write('stderr', error.stderr);
    if (error.hint !== undefined) this.hint(error.hint, error.advice);
    return error.exitCode;
  }

  /** A path in C-style quotes, if it needs them under `core.quotePath`. */
  quote(path: string): string {
    return quotePath(path, this.config.bool('core.quotePath') ?? true);
  }

  /** A path from the top of the work tree, as seen from the current directory. A trailing slash is kept. */
  relative(path: string): string {
    const relative = relativePath(this.repo.prefix, path);
    if (relative === '') return './';
    const isDirectory = path.endsWith('/') || /(^|\/)\.\.$/.test(relative);
    return isDirectory ? `${relative}/` : relative;
  }

  /** All of stdin. */
  stdin(): Promise<Uint8Array> {
    return this.terminal.readAll();
  }

  /** The file that an option names, from the current directory. `-` is stdin. */
  async readArgumentFile(name: string): Promise<Uint8Array> {
    if (name === '-') return this.stdin();
    const bytes = this.invocation.volume.readFile(resolvePath(this.invocation.cwd, name));
    if (bytes === undefined)
      throw fatal('not-found', `could not open '${name}' for reading: No such file or directory`);
    return bytes;
  }
}
