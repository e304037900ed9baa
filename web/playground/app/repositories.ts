import {
  GitError,
  openGit,
  type Credentials,
  type Git,
  type Head,
  type Progress,
} from '../../client/index.ts';
import { isDirectory, removeTree, unlessMissing } from '../files.ts';
import { sandboxSetup } from '../session/sandbox.ts';
import { DEFAULTS, fillOnce, runSetup } from '../session/setup.ts';
import { SignIns } from './sign-ins.ts';

export const SANDBOX = 'sandbox';
/** Where the origins of sample repositories are. */
const REMOTES = 'remotes';

export interface SavedRepository {
  readonly name: string;
  readonly bytes: number;
  /** How many of its files are not here yet. */
  readonly lazyFiles: number;
  /** Undefined if the directory is no repository, or a broken one. */
  readonly head: Head | undefined;
}

export interface CloneRequest {
  readonly url: string;
  /** By default, the end of the URL. */
  readonly name: string;
  /** Some hosts want a certain one with their tokens. */
  readonly username: string;
  readonly token: string;
  readonly proxy: string;
  readonly shallow: boolean;
  readonly lazy: boolean;
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export function isDamage(error: unknown): boolean {
  return error instanceof GitError && error.code === 'corrupt-store';
}

/** The saved repositories: the directories at the top of the app's one store that may reach the network. */
export class Repositories {
  private constructor(readonly git: Git) {}

  static async open(
    ask: (url: string, username?: string) => Promise<Credentials | undefined>,
  ): Promise<Repositories> {
    const { onAuth, onAuthResult } = new SignIns(ask, async () => (await git.usage()).lazyFiles > 0);
    const git: Git = await openGit({ ...DEFAULTS, name: 'switchyard-app', onAuth, onAuthResult });
    try {
      await fillOnce(git, () => runSetup(git, `/${SANDBOX}`, sandboxSetup(SANDBOX)));
    } catch (error) {
      // A damaged store has to open, so that it can be rescued.
      if (!isDamage(error)) throw error;
    }
    return new Repositories(git);
  }

  async names(): Promise<string[]> {
    const fs = this.git.fs.promises;
    const names = (await fs.readdir('/')).filter((name) => name !== REMOTES).sort();
    const areDirectories = await Promise.all(names.map((name) => isDirectory(fs, `/${name}`)));
    return names.filter((_, at) => areDirectories[at]);
  }

  async list(): Promise<SavedRepository[]> {
    const { lazyFilesIn } = await this.git.usage();
    const describe = async (name: string): Promise<SavedRepository> => ({
      name,
      bytes: await this.git.fs.promises.du(`/${name}`),
      lazyFiles: lazyFilesIn[`/${name}`] ?? 0,
      head: await this.git
        .repo(`/${name}`)
        .head()
        .catch(() => undefined),
    });
    return Promise.all((await this.names()).map(describe));
  }

  /** A sample is for play, and has its origin in the store. Any other repository is the person's own. */
  isSample(name: string): Promise<boolean> {
    return isDirectory(this.git.fs.promises, `/${REMOTES}/${name}.git`);
  }

  /** This and the other ways to add a repository give its name. */
  async create(name: string, contents: 'empty' | 'sample'): Promise<string> {
    const dir = await this.freeDirectory(name);
    if (contents === 'empty') await this.git.init({ dir });
    else await runSetup(this.git, dir, sandboxSetup(name));
    return name;
  }

  async clone({
    url,
    username,
    token,
    proxy,
    shallow,
    lazy,
    signal,
    onProgress,
    ...request
  }: CloneRequest): Promise<string> {
    const name =
      request.name || (await this.nameLike(url.replace(/(\/?\.git)?\/*$/, '').replace(/.*\//, '')));
    await this.git.clone({
      url,
      dir: await this.freeDirectory(name),
      signal,
      onProgress,
      ...(shallow && { depth: 1 }),
      lazy,
      ...(token && { onAuth: () => ({ username: username || undefined, password: token }) }),
      // As settings of the repository, they serve later fetches too.
      config: {
        ...(proxy && { 'http.corsProxy': proxy }),
        ...(username && { [`credential.${new URL(url).origin}.username`]: username }),
      },
    });
    return name;
  }

  async importZip(zip: File): Promise<string> {
    const name = await this.nameLike(zip.name.replace(/\.zip$/i, ''));
    await this.git.importZip({ dir: `/${name}`, zip });
    return name;
  }

  /** The files are as a folder input gives them. */
  async importFolder(files: readonly File[]): Promise<string> {
    const name = await this.nameLike(files[0]?.webkitRelativePath.split('/')[0] ?? '');
    const folder = files.map((file) => ({ path: file.webkitRelativePath.replace(/^[^/]*\//, ''), file }));
    await this.git.importFolder({ dir: `/${name}`, folder });
    return name;
  }

  /** Its undo history goes too, or the room would not be freed. */
  async delete(name: string): Promise<void> {
    const directories = [`/${name}`, `/${REMOTES}/${name}.git`];
    await Promise.all(directories.map((dir) => removeTree(this.git.fs.promises, dir)));
    for (const dir of directories) await this.git.repo(dir).history.clear();
  }

  private async isTaken(name: string): Promise<boolean> {
    return name === REMOTES || (await unlessMissing(this.git.fs.promises.lstat(`/${name}`))) !== undefined;
  }

  private async freeDirectory(name: string): Promise<string> {
    if (!/^[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(name)) {
      throw new Error(
        'A name starts with a letter or a digit, and may also hold dots, hyphens and underscores.',
      );
    }
    if (await this.isTaken(name)) throw new Error(`The name ${name} is taken.`);
    return `/${name}`;
  }

  private async nameLike(wanted: string): Promise<string> {
    const base = wanted.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^[._-]+/, '') || 'repository';
    for (let number = 1; ; number++) {
      const name = number === 1 ? base : `${base}-${number}`;
      if (!(await this.isTaken(name))) return name;
    }
  }
}
