import { basename, dirname, isWithin, joinPath, relativePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import { repositoryAt } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Head } from '../repository/refs/refs.ts';
import type { Location } from '../repository/location.ts';
import { mapLists } from '../storage/changed-paths.ts';
import type { ChangedPaths, StoreChange } from '../storage/store.ts';
import type { Volume } from '../storage/volume.ts';

/** What one command, or one batch of `fs` calls, changed in the store. */
export interface Change extends StoreChange {
  /** The same change, as each repository that it touched sees it. */
  readonly repositories: readonly RepositoryChange[];
}

/** What a change did to one repository. Its paths are those in the work tree, from the top. */
export interface RepositoryChange extends ChangedPaths {
  /** The top of its work tree, or the git directory of a bare repository. */
  readonly dir: string;
  readonly indexChanged: boolean;
  readonly refs: readonly RefChange[];
  /** Set if HEAD is now on another branch or commit. */
  readonly head: Head | undefined;
}

export interface RefChange {
  /** The full name, such as `refs/heads/main`. */
  readonly name: string;
  /** Undefined if the ref is new. */
  readonly before: Oid | undefined;
  /** Undefined if the ref is gone. */
  readonly after: Oid | undefined;
}

interface State extends Location {
  readonly head: Head;
  readonly refs: ReadonlyMap<string, Oid>;
}

/** Runs a function on the store as it is now. */
type Look = <T>(look: (invocation: Invocation) => T) => Promise<T>;

/** Tells what the paths that changed in a store mean to the repositories in it. */
export class Watcher {
  /** Settles when all changes so far have been reported. */
  idle: Promise<void>;
  /** Each repository as it was last seen, by its directory. */
  private readonly known = new Map<string, State>();

  constructor(
    private readonly look: Look,
    private readonly report: (change: Change) => void,
  ) {
    this.idle = this.refresh((volume) => repositoriesBelow(volume, '/'));
  }

  hear(change: StoreChange): void {
    this.idle = this.idle.then(async () => {
      const before = new Map(this.known);
      const affected = this.affectedBy(change.paths);
      if (affected.length > 0) await this.refresh(() => affected);
      const repositories = [...new Set([...before.keys(), ...this.known.keys()])]
        .sort(compareText)
        .flatMap((dir) => describe(dir, before.get(dir), this.known.get(dir), change) ?? []);
      this.report({ ...change, repositories });
    });
  }

  /** The repositories whose refs may have moved, and the directories that may have become repositories. */
  private affectedBy(paths: readonly string[]): string[] {
    const touched = [...this.known].filter(([, { gitDir, commonDir }]) =>
      paths.some((path) => isWithin(commonDir, path) || isWithin(gitDir, path)),
    );
    const marked = paths
      .map((path) => path.replace(/(\/\.git)\/HEAD$/, '$1'))
      .filter((path) => isMarker(basename(path)) && !path.includes('/.git/'));
    return [...new Set([...touched.map(([dir]) => dir), ...marked.map(dirname)])];
  }

  private async refresh(directories: (volume: Volume) => string[]): Promise<void> {
    const update = (invocation: Invocation): void => {
      for (const dir of directories(invocation.volume)) {
        const state = stateAt(invocation, dir);
        if (state === undefined) this.known.delete(dir);
        else this.known.set(dir, state);
      }
    };
    // If the store fails, the paths are still worth telling, and the next change makes up for the refs.
    await this.look(update).catch(() => undefined);
  }
}

function isMarker(name: string): boolean {
  return name === '.git' || name === 'HEAD';
}

function repositoriesBelow(volume: Volume, directory: string, found: string[] = []): string[] {
  for (const [name, { type }] of [...(volume.list(directory) ?? [])]) {
    if (isMarker(name)) found.push(directory);
    else if (type === 'directory') repositoriesBelow(volume, joinPath(directory, name), found);
  }
  return found;
}

/** Undefined if there is no repository, or one too broken to read. */
function stateAt(invocation: Invocation, dir: string): State | undefined {
  try {
    const repo = repositoryAt(invocation, dir);
    if (repo === undefined) return undefined;
    const { gitDir, commonDir, workTree, refs } = repo;
    const oids = new Map(refs.list().map(({ name, oid }) => [name, oid]));
    return { gitDir, commonDir, workTree, head: refs.head(), refs: oids };
  } catch {
    return undefined;
  }
}

function describe(
  dir: string,
  before: State | undefined,
  after: State | undefined,
  change: ChangedPaths,
): RepositoryChange | undefined {
  const { workTree, gitDir, commonDir } = after ?? before ?? {};
  if (gitDir === undefined || commonDir === undefined) return undefined;
  const isInGitDir = (path: string): boolean => isWithin(gitDir, path) || isWithin(commonDir, path);
  const inWorkTree = mapLists(change, (list) =>
    list
      .filter((path) => workTree !== undefined && path !== workTree && isWithin(workTree, path))
      .filter((path) => !/\/\.git(\/|$)/.test(path) && !isInGitDir(path))
      .map((path) => relativePath(workTree ?? dir, path)),
  );
  if (inWorkTree.paths.length === 0 && !change.paths.some(isInGitDir) && before === after) return undefined;

  const names = before === after ? [] : [...(before?.refs.keys() ?? []), ...(after?.refs.keys() ?? [])];
  const refs = [...new Set(names)]
    .sort(compareText)
    .map((name) => ({ name, before: before?.refs.get(name), after: after?.refs.get(name) }))
    .filter((ref) => ref.before !== ref.after);
  const moved = !before || before.head.ref !== after?.head.ref || before.head.oid !== after?.head.oid;
  const indexChanged = change.paths.includes(`${gitDir}/index`);
  return { dir, ...inWorkTree, indexChanged, refs, head: moved ? after?.head : undefined };
}
