import type { FileContent, FsStat, IFileSystem } from 'just-bash/browser';
import { fromByteString, toByteString } from '../../byte-strings.ts';
import { baseName, parentOf, resolvePath } from '../../paths.ts';
import type { Entry, Files, Stats } from '../protocol.ts';

type Encoding = Parameters<IFileSystem['readFile']>[1];
type Dirent = Awaited<ReturnType<NonNullable<IFileSystem['readdirWithFileTypes']>>>[number];

/** Tutorials take these for granted. Each seems to be there, and is made when it is entered or written to. */
const USUAL_DIRECTORIES = ['/tmp', '/Desktop'];
const DEVICES = new Set(
  ['null', 'stdin', 'stdout', 'stderr', 'zero', 'random', 'urandom'].map((name) => `/dev/${name}`),
);
/** A program reads a file whole, so the endless devices end here. */
const DEVICE_BYTES = 1024 * 1024;
const MOST_RANDOM_AT_ONCE = 65_536;
const PROGRAM_DIRECTORIES = new Set(['/bin', '/usr/bin']);

/** A failed call, with the code that Node would give it. */
export class FileError extends Error {
  constructor(
    readonly code: string,
    readonly path: string,
    message = `${code}: ${path}`,
  ) {
    super(message);
  }
}

/** The store's files as just-bash wants them, with the devices and the programs that no store holds. */
export class FileSystem implements IFileSystem {
  /** Whether the running program looks at the sizes of files. */
  wantsSizes = false;
  programs: ReadonlySet<string> = new Set();

  constructor(private readonly files: Files) {}

  async readFile(path: string, encoding?: Encoding): Promise<string> {
    const bytes = await this.readFileBuffer(path);
    return isBinary(encoding)
      ? toByteString(bytes)
      : new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  }

  async readFileBuffer(path: string): Promise<Uint8Array> {
    return DEVICES.has(path) ? readDevice(path) : about(path, this.files.readFile(path));
  }

  writeFile(path: string, content: FileContent, encoding?: Encoding): Promise<void> {
    return this.make(path, () => this.files.writeFile(path, bytesOf(content, encoding), 'w'));
  }

  appendFile(path: string, content: FileContent, encoding?: Encoding): Promise<void> {
    return this.make(path, () => this.files.writeFile(path, bytesOf(content, encoding), 'a'));
  }

  createExclusive(path: string, { directory }: { directory?: boolean }): Promise<void> {
    if (directory) return this.mkdir(path);
    return this.make(path, () => this.files.writeFile(path, new Uint8Array(), 'wx'));
  }

  exists(path: string): Promise<boolean> {
    return this.statsOf(path, { follow: true, withSize: false }).then(
      () => true,
      () => false,
    );
  }

  stat(path: string): Promise<FsStat> {
    return this.statsOf(path, { follow: true, withSize: this.wantsSizes });
  }

  lstat(path: string): Promise<FsStat> {
    return this.statsOf(path, { follow: false, withSize: this.wantsSizes });
  }

  mkdir(path: string, options?: { recursive?: boolean }): Promise<void> {
    return this.make(path, () => this.files.mkdir(path, options?.recursive ?? false));
  }

  async readdir(path: string): Promise<string[]> {
    return (await this.readdirWithFileTypes(path)).map(({ name }) => name);
  }

  async readdirWithFileTypes(path: string): Promise<Dirent[]> {
    const entries = await about(path, this.files.readdir(path)).catch(unlessUsual(path, []));
    return entries.map(({ name, type }) => ({ name, ...kindOf(type) }));
  }

  async rm(path: string, options?: { recursive?: boolean; force?: boolean }): Promise<void> {
    if (path === '/') throw new FileError('EPERM', path, 'refusing to remove the top directory');
    try {
      await about(path, this.files.rm(path, options?.recursive ?? false));
    } catch (error) {
      if (!options?.force || (error as FileError).code !== 'ENOENT') throw error;
    }
  }

  cp(from: string, to: string, options?: { recursive?: boolean }): Promise<void> {
    if (DEVICES.has(from)) return this.writeFile(to, readDevice(from));
    return this.make(to, () => this.files.cp(from, to, options?.recursive ?? false));
  }

  mv(from: string, to: string): Promise<void> {
    return this.make(to, () => this.files.rename(from, to));
  }

  chmod(path: string, mode: number): Promise<void> {
    return about(path, this.files.chmod(path, mode));
  }

  symlink(target: string, path: string): Promise<void> {
    return this.make(path, () => this.files.symlink(target, path));
  }

  link(_existing: string, path: string): Promise<void> {
    return Promise.reject(new FileError('ENOTSUP', path, 'there are no hard links here: use ln -s, or cp'));
  }

  readlink(path: string): Promise<string> {
    return about(path, this.files.readlink(path));
  }

  realpath(path: string): Promise<string> {
    return about(path, this.files.realpath(path)).catch(unlessUsual(path, path));
  }

  utimes(path: string, _accessed: Date, modified: Date): Promise<void> {
    return about(path, this.files.utimes(path, modified));
  }

  resolvePath(directory: string, path: string): string {
    return resolvePath(directory, path);
  }

  /** Nothing in just-bash's own commands asks for this. */
  getAllPaths(): string[] {
    return [];
  }

  async makeIfUsual(directory: string): Promise<void> {
    if (USUAL_DIRECTORIES.includes(directory)) await about(directory, this.files.mkdir(directory, true));
  }

  private async statsOf(path: string, how: Parameters<Files['stat']>[1]): Promise<FsStat> {
    const { type, mode, size, mtimeMs, ino } =
      this.madeUp(path) ??
      (await about(path, this.files.stat(path, how)).catch(unlessUsual(path, blank('dir'))));
    return { ...kindOf(type), mode, size, mtime: new Date(mtimeMs), identity: ino ? String(ino) : path };
  }

  private madeUp(path: string): Stats | undefined {
    if (DEVICES.has(path)) return { ...blank('file'), mode: 0o666 };
    const isProgram = PROGRAM_DIRECTORIES.has(parentOf(path)) && this.programs.has(baseName(path));
    return isProgram ? blank('file') : undefined;
  }

  private async make(path: string, call: () => Promise<void>): Promise<void> {
    if (DEVICES.has(path)) return;
    await this.makeIfUsual(parentOf(path));
    await about(path, call());
  }
}

/** Gives a failed call its code back. Only the message comes through from the page. */
async function about<T>(path: string, call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    const { message } = error as Error;
    throw new FileError(/^E[A-Z]+(?=:)/.exec(message)?.[0] ?? 'EIO', path, message);
  }
}

function unlessUsual<T>(path: string, instead: T): (error: FileError) => T {
  return (error) => {
    if (USUAL_DIRECTORIES.includes(path) && error.code === 'ENOENT') return instead;
    throw error;
  };
}

function readDevice(path: string): Uint8Array {
  if (path === '/dev/zero') return new Uint8Array(DEVICE_BYTES);
  const bytes = new Uint8Array(path.endsWith('random') ? DEVICE_BYTES : 0);
  for (let at = 0; at < bytes.length; at += MOST_RANDOM_AT_ONCE)
    crypto.getRandomValues(bytes.subarray(at, at + MOST_RANDOM_AT_ONCE));
  return bytes;
}

function blank(type: Entry['type']): Stats {
  return { type, mode: 0o755, size: 0, mtimeMs: 0, ino: 0 };
}

function kindOf(type: Entry['type']): Omit<Dirent, 'name'> {
  return { isFile: type === 'file', isDirectory: type === 'dir', isSymbolicLink: type === 'symlink' };
}

function isBinary(encoding: Encoding): boolean {
  const name = typeof encoding === 'object' ? encoding.encoding : encoding;
  return name === 'binary' || name === 'latin1';
}

function bytesOf(content: FileContent, encoding: Encoding): Uint8Array {
  if (typeof content !== 'string') return content;
  return isBinary(encoding) ? fromByteString(content) : new TextEncoder().encode(content);
}
