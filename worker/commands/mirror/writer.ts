import { defined } from '../../primitives/errors.ts';
import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Leaf } from '../../storage/nodes.ts';
import { foldSpelling } from '../import/spelling.ts';
import { ABSENT, DIRECTORY } from './agreements.ts';
import { badName, busy, faultOf, inTheWay, unlessAbsent } from './folder/faults.ts';
import type { FolderEntry } from './folder/folder.ts';
import { restamped, versionOfIndex } from './index-file.ts';
import type { SkippedPath } from './options.ts';
import { agreementOn, bytesOfLeaf, isLeaf, versionOfFile, type Pair } from './pair.ts';
import { lockText, OBJECT, type Survey } from './survey.ts';
import { together } from './together.ts';

/** Changes the folder, a path at a time. It replaces or removes only what is still as the survey saw it. */
export class FolderWriter {
  /** The paths that have got the store's version. */
  readonly done = new Set<string>();
  private readonly directories = new Map<string, Promise<boolean>>([['', Promise.resolve(true)]]);
  /** The paths that this has emptied, to put another kind of thing there. */
  private readonly cleared = new Set<string>();
  private readonly listings = new Map<string, Promise<Set<string>>>();
  private temporaries = 0;

  constructor(
    private readonly survey: Survey,
    private readonly total: number,
  ) {}

  /** Removes first, children before parents, so that a name is free for another kind of thing or another case. */
  async send(pairs: readonly Pair[]): Promise<boolean> {
    const leaving = pairs.filter(mustClear);
    await together(
      leaving.filter(({ inFolder }) => inFolder !== DIRECTORY),
      (pair) => this.clear(pair),
    );
    const directories = leaving.filter(({ inFolder }) => inFolder === DIRECTORY);
    for (const pair of directories.sort((a, b) => b.path.length - a.path.length)) await this.clear(pair);

    // Names that the folder may take for one are written in turn, so that the later finds the earlier there.
    const lanes = new Map<string, Pair[]>();
    for (const pair of pairs) {
      if (pair.inStore === ABSENT || (mustClear(pair) && !this.cleared.has(pair.path))) continue;
      const folded = foldSpelling(pair.path);
      lanes.set(folded, [...(lanes.get(folded) ?? []), pair]);
    }
    await together(lanes.values(), async (lane) => {
      for (const pair of lane) await this.put(pair);
    });
    return pairs.every(({ path }) => this.done.has(path));
  }

  /** Takes git's lock on a file. False if somebody has it. */
  async lock(path: string): Promise<boolean> {
    const { folder, agreements } = this.survey.sides;
    const text = encodeText(lockText(agreements.mark));
    const lock = `${path}.lock`;
    const isTaken = await this.survey.attempt(lock, () =>
      folder.createLock(lock, text, this.temporaryFor(path)),
    );
    if (isTaken === false)
      this.skip({ path: lock, reason: 'locked', message: `git holds '${lock}' in the folder` });
    return isTaken ?? false;
  }

  /** If this fails, the next sync knows the lock for its own, and removes it. */
  async unlock(path: string): Promise<void> {
    await this.survey.sides.folder.remove(`${path}.lock`, 'file').catch(() => undefined);
  }

  /** Whether the folder still has at a path what the survey saw there. */
  async isAsSeen(pair: Pair): Promise<boolean> {
    const { folder, abilities, draft } = this.survey.sides;
    const { path, inFolder } = pair;
    const entry = await folder.look(path);
    if (inFolder === ABSENT || this.cleared.has(path)) {
      return entry === undefined || (pair.inStore === OBJECT && entry.size === 0);
    }
    if (entry === undefined || entry.type !== pair.entry?.type) return false;
    if (inFolder === DIRECTORY || inFolder === OBJECT) return true;
    if (entry.stamp !== undefined && entry.stamp === pair.entry.stamp && !pair.isRacy) return true;
    const bytes = await folder.read(path, entry);
    if (inFolder.startsWith('index'))
      return inFolder === versionOfIndex(draft, this.survey.absolute(path), bytes);
    return inFolder === versionOfFile(entry, bytes, abilities);
  }

  private async clear(pair: Pair): Promise<void> {
    const { folder } = this.survey.sides;
    const { path, entry, inStore, inFolder } = pair;
    await this.survey.attempt(path, async () => {
      if (!(await this.isAsSeen(pair))) return this.skip(busy(path));
      try {
        await folder.remove(path, defined(entry).type);
      } catch (error) {
        // What is left in the directory is ignored or new. It stays, and so does the directory.
        const staysAnyway = inFolder === DIRECTORY && inStore === ABSENT && faultOf(error) === 'not-empty';
        if (!staysAnyway) unlessAbsent(error);
      }
      this.cleared.add(path);
      this.directories.delete(path);
      this.listings.delete(dirname(path));
      if (inStore === ABSENT) this.finish(pair, undefined);
      else this.survey.sides.agreements.set(path, { version: ABSENT, sending: inStore });
    });
  }

  private async put(pair: Pair): Promise<void> {
    const { folder } = this.survey.sides;
    const { path, node, inStore } = pair;
    if (inStore === DIRECTORY) {
      if (await this.reach(path)) this.finish(pair, undefined);
      return;
    }
    if (!(await this.reach(dirname(path))) || !this.isWellFormed(path)) return;
    const leaf = node as Leaf;
    await this.survey.attempt(path, async () => {
      const isWritten = await folder.write(path, {
        type: leaf.type,
        bytes: await this.bytesFor(pair, leaf),
        mode: this.modeFor(pair, leaf),
        temporary: this.temporaryFor(path),
        mayReplace: () => this.isAsSeen(pair),
      });
      if (!isWritten) return this.skip(await this.whyTaken(path));
      this.finish(pair, inStore === OBJECT ? undefined : await folder.look(path));
      if (leaf.type === 'file' && leaf.mode & 0o100 && !this.survey.sides.abilities.modes && !pair.entry) {
        this.skip({ path, reason: 'mode', message: `'${path}' was written, but cannot be made executable` });
      }
    });
  }

  private async bytesFor({ path, inStore, entry }: Pair, leaf: Leaf): Promise<Uint8Array> {
    const { draft, folder } = this.survey.sides;
    const bytes = bytesOfLeaf(draft, leaf);
    if (!inStore.startsWith('index')) return bytes;
    // The time is taken first, so that it is no later than that of the bytes.
    const racyFrom = Math.floor((entry?.mtimeMs ?? 0) / 1000);
    const old = entry && { racyFrom, bytes: await folder.read(path, entry) };
    return restamped(draft, this.survey.absolute(path), bytes, old);
  }

  /** A file keeps who may read it, and whoever may read it may run it if the store says so. */
  private modeFor({ entry }: Pair, leaf: Leaf): number | undefined {
    if (!this.survey.sides.abilities.modes) return undefined;
    const old = entry?.type === 'file' ? entry.mode : undefined;
    if (old === undefined) return leaf.mode & 0o100 ? 0o755 : undefined;
    if ((old & 0o100) === (leaf.mode & 0o100)) return old & 0o777;
    return leaf.mode & 0o100 ? (old & 0o666) | ((old & 0o444) >> 2) : old & 0o666;
  }

  /** Makes a directory and those above it. False if one is a symlink, or is there only under another spelling. */
  private reach(path: string): Promise<boolean> {
    const known = this.directories.get(path);
    if (known) return known;
    const folded = foldSpelling(path);
    const namesake = this.directories.get(`\0${folded}`);
    const reaching = (async (): Promise<boolean> => {
      await namesake;
      if (!(await this.reach(dirname(path))) || !this.isWellFormed(path)) return false;
      return (await this.survey.attempt(path, () => this.makeDirectory(path))) ?? false;
    })();
    this.directories.set(path, reaching).set(`\0${folded}`, reaching);
    return reaching;
  }

  private async makeDirectory(path: string): Promise<boolean> {
    const { folder } = this.survey.sides;
    const entry = await folder.look(path);
    if (entry === undefined) await folder.makeDirectory(path);
    else if (!(await this.isListed(path))) this.skip(namesake(path));
    else if (entry.type !== 'directory') this.skip(inTheWay(path));
    else return true;
    return entry === undefined;
  }

  private async whyTaken(path: string): Promise<SkippedPath> {
    const isFound = (await this.survey.sides.folder.look(path)) !== undefined;
    return isFound && !(await this.isListed(path)) ? namesake(path) : busy(path);
  }

  /** Whether the folder has this very name, and not only one that it takes for the same. */
  private async isListed(path: string): Promise<boolean> {
    const directory = dirname(path);
    const name = basename(path);
    const list = async (): Promise<Set<string>> => {
      const names = await this.survey.sides.folder.list(directory);
      return new Set(names.flatMap((it) => [it, it.normalize('NFC')]));
    };
    if ((await this.listings.get(directory))?.has(name)) return true;
    const listing = list();
    this.listings.set(directory, listing);
    return (await listing).has(name);
  }

  private isWellFormed(path: string): boolean {
    if (!path.isWellFormed()) this.skip(badName(path, 'it is not UTF-8'));
    return path.isWellFormed();
  }

  /** A file that was just written is racy by its nature. */
  private finish(pair: Pair, entry: FolderEntry | undefined): void {
    const { agreements, invocation } = this.survey.sides;
    agreements.set(pair.path, agreementOn(pair.inStore, { ...pair, entry, isRacy: pair.inStore !== OBJECT }));
    this.done.add(pair.path);
    invocation.progress({
      phase: 'Writing to the folder',
      loaded: this.done.size,
      total: this.total,
      unit: 'files',
    });
  }

  private skip(skipped: SkippedPath): void {
    this.survey.skipped.push(skipped);
  }

  private temporaryFor(path: string): string {
    return joinPath(dirname(path), temporaryName(this.survey.sides.agreements.mark, ++this.temporaries));
  }
}

export function temporaryName(mark: string, count: number): string {
  return `.switchyard-${mark}-${count}.tmp`;
}

/** Whether what the folder has must go before the store's version can come. One file replaces another at once. */
function mustClear({ inStore, inFolder }: Pair): boolean {
  return inFolder !== ABSENT && !(isLeaf(inStore) && isLeaf(inFolder));
}

function namesake(path: string): SkippedPath {
  return badName(path, 'the folder takes it for another name that it has');
}
