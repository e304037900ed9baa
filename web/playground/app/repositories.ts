import {
  GitError,
  openGit,
  type ConfigSetting,
  type Git,
  type Head,
  type Progress,
} from '../../client/index.ts';
import { forgetPastLines } from '../session/past-lines.ts';
import { forgetUnsent } from '../session/unsent.ts';
import { makeAvailableOffline, partialRemotes } from '../branches/remote-actions.ts';
import { describeLocalWork, readLocalWork } from '../desk/safekeeping.ts';
import { isDirectory, removeTree, unlessMissing } from '../files.ts';
import { sandboxSetup } from '../session/sandbox.ts';
import { DEFAULTS, fillOnce, runSetup } from '../session/setup.ts';
import { importBundle } from './bundles.ts';
import { Folders } from './folders.ts';
import { SignIns, type AskForSignIn } from './sign-ins.ts';

export const SANDBOX = 'sandbox';
/** Where the origins of sample repositories are. */
const REMOTES = 'remotes';

export interface SavedRepository {
  readonly name: string;
  readonly bytes: number;
  /** How many of its files are not here yet. */
  readonly lazyFiles: number;
  /** Whether it leaves some versions on the server. */
  readonly isPartial: boolean;
  /** The name of the folder on disk that it is kept in step with. */
  readonly folder: string | undefined;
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
  /** Whether to store the token. */
  readonly stays: boolean;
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
  readonly folders: Folders;

  private constructor(
    readonly git: Git,
    readonly signIns: SignIns,
  ) {
    this.folders = new Folders(git);
  }

  static async open(ask: AskForSignIn): Promise<Repositories> {
    const signIns = new SignIns(ask, (url): Promise<boolean> => repositories.hasPartialCloneOf(url));
    const { onAuth, onAuthResult } = signIns;
    const git: Git = await openGit({ ...DEFAULTS, name: 'switchyard-app', onAuth, onAuthResult });
    const repositories = new Repositories(git, signIns);
    try {
      await fillOnce(git, () => runSetup(git, `/${SANDBOX}`, sandboxSetup(SANDBOX)));
    } catch (error) {
      // A damaged store has to open, so that it can be rescued.
      if (!isDamage(error)) throw error;
    }
    return repositories;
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
      isPartial: partialRemotes({ config: await this.configOf(name) }).length > 0,
      folder: (await this.folders.linkOf(name))?.name,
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
    return this.begin(name);
  }

  async clone({
    url,
    username,
    token,
    stays,
    proxy,
    shallow,
    lazy,
    signal,
    onProgress,
    ...request
  }: CloneRequest): Promise<string> {
    const name =
      request.name || (await this.nameLike(url.replace(/(\/?\.git)?\/*$/, '').replace(/.*\//, '')));
    const credentials = { username: username || undefined, password: token };
    await this.git.clone({
      url,
      dir: await this.freeDirectory(name),
      signal,
      onProgress,
      ...(shallow && { depth: 1 }),
      lazy,
      ...(token && { onAuth: (asker) => this.signIns.offer(asker, { credentials, stays }) }),
      // As settings of the repository, they serve later fetches too.
      config: {
        ...(proxy && { 'http.corsProxy': proxy }),
        ...(username && { [`credential.${new URL(url).origin}.username`]: username }),
      },
    });
    return this.begin(name);
  }

  async importZip(zip: File): Promise<string> {
    const name = await this.nameLike(zip.name.replace(/\.zip$/i, ''));
    await this.git.importZip({ dir: `/${name}`, zip });
    return this.begin(name);
  }

  async importBundle(bundle: File): Promise<string> {
    const name = await this.nameLike(bundle.name.replace(/\.bundle$/i, ''));
    await importBundle(this.git, `/${name}`, bundle);
    return this.begin(name);
  }

  /** Adds a repository that is kept in step with a folder, or gives the one that already is. */
  async openFolder(folder: FileSystemDirectoryHandle): Promise<string> {
    const known = await this.folders.nameOf(folder, await this.names());
    if (known !== undefined) return known;
    const name = await this.nameLike(folder.name);
    const link = await this.folders.add(name, folder);
    await link.connect('as-it-is');
    if (link.problem === undefined) return name;
    await this.delete(name);
    throw new Error(link.problem);
  }

  /** The files are as a folder input gives them. */
  async importFolder(files: readonly File[]): Promise<string> {
    const name = await this.nameLike(files[0]?.webkitRelativePath.split('/')[0] ?? '');
    const folder = files.map((file) => ({ path: file.webkitRelativePath.replace(/^[^/]*\//, ''), file }));
    await this.git.importFolder({ dir: `/${name}`, folder });
    return this.begin(name);
  }

  async makeAvailableOffline(name: string, onProgress: (progress: Progress) => void): Promise<void> {
    const action = makeAvailableOffline({ config: await this.configOf(name) });
    await action.call?.(this.git.repo(`/${name}`), { onProgress }, this.git);
  }

  /** What would go with a repository, in a sentence. */
  async deletionWarning({ name, folder }: SavedRepository): Promise<string> {
    if (folder !== undefined)
      return `The folder ${folder} keeps its files. Changes that have not reached it are lost.`;
    try {
      const work = describeLocalWork(await readLocalWork(this.git, `/${name}`));
      if (work !== undefined) return `Only this browser has ${work}. This cannot be undone.`;
      return 'All of its branches are on a server. Ignored files are not. This cannot be undone.';
    } catch {
      return 'Its files may be nowhere else. This cannot be undone.';
    }
  }

  /** Its undo history goes too, or the room would not be freed. */
  async delete(name: string): Promise<void> {
    // The mirror ends first, so that no deletion reaches the folder.
    await this.folders.forget(name);
    const directories = [`/${name}`, `/${REMOTES}/${name}.git`];
    await Promise.all(directories.map((dir) => removeTree(this.git.fs.promises, dir)));
    for (const dir of directories) await this.git.repo(dir).history.clear();
    forgetPastLines(`${this.git.name}:/${name}`);
    forgetUnsent(`${this.git.name}:/${name}`);
  }

  /** Undo must not take back the making of a repository, which would remove it. */
  private async begin(name: string): Promise<string> {
    await this.git.repo(`/${name}`).history.clear();
    return name;
  }

  private configOf(name: string): Promise<readonly ConfigSetting[]> {
    return this.git
      .repo(`/${name}`)
      .config.list()
      .catch(() => []);
  }

  private async hasPartialCloneOf(url: string): Promise<boolean> {
    if ((await this.git.usage()).lazyFiles > 0) return true;
    const { host } = new URL(url);
    const configs = await Promise.all((await this.names()).map((name) => this.configOf(name)));
    return configs.some(
      (config) => partialRemotes({ config }).length > 0 && config.some(({ value }) => value.includes(host)),
    );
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
