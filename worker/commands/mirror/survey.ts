import { GitError } from '../../primitives/errors.ts';
import { LIMITS } from '../../primitives/limits.ts';
import { joinPath } from '../../primitives/path.ts';
import { compareText, decodeText } from '../../primitives/text.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { EMPTY_BLOB } from '../../repository/objects/oid.ts';
import type { TreeNode } from '../../storage/nodes.ts';
import type { TreeVolume } from '../../storage/tree-volume.ts';
import { ABSENT, DIRECTORY, type Agreements, type Version } from './agreements.ts';
import { badName, skipFor, unlessAbsent } from './folder/faults.ts';
import type { Abilities, Folder, FolderEntry } from './folder/folder.ts';
import type { MirrorSettings, SkippedPath } from './options.ts';
import { baseOf, isRacy, versionOfFile, versionOfLeaf, type Pair } from './pair.ts';
import { Gate, together } from './together.ts';

/** The version of every file that is named after its content. */
export const OBJECT: Version = 'object';

/** A mirror's own temporary files, and those in which Chromium collects a write. */
const TEMPORARY = /^\.switchyard-\d+-\d+\.tmp$|\.crswap$/;

export function isTemporary(name: string): boolean {
  return TEMPORARY.test(name);
}

/** What one sync works with. */
export interface Sides {
  readonly settings: MirrorSettings;
  readonly folder: Folder;
  readonly abilities: Abilities;
  readonly agreements: Agreements;
  /** The store as the sync found it. */
  readonly base: TreeVolume;
  /** The same, with what has come in so far. */
  readonly draft: TreeVolume;
  /** It is on the draft. */
  readonly invocation: Invocation;
}

/** A name that one of the two sides has, or had when they last agreed. */
export interface Place {
  readonly path: string;
  readonly node: TreeNode | undefined;
  readonly isListed: boolean;
}

/** Reads the two sides. What it cannot read, it notes as skipped, so that nothing is taken for deleted. */
export class Survey {
  readonly skipped: SkippedPath[] = [];
  private readonly gate: Gate;
  private filesRead = 0;

  constructor(readonly sides: Sides) {
    this.gate = new Gate(sides.invocation.signal);
  }

  /** Where a path is in the store. */
  absolute(path: string): string {
    return joinPath(this.sides.settings.dir, path);
  }

  /** What is in a directory, in order. Undefined if the folder would not say. */
  async placesIn(directory: Pick<Pair, 'path' | 'node' | 'entry'>): Promise<Place[] | undefined> {
    const { path, node, entry } = directory;
    const nodes = new Map(node?.type === 'directory' ? node.entries : []);
    const listed = entry?.type === 'directory' ? await this.attempt(path, () => this.list(path, nodes)) : [];
    if (listed === undefined) return undefined;
    const inFolder = new Set(listed);
    return [...new Set([...nodes.keys(), ...listed, ...this.sides.agreements.in(path).keys()])]
      .filter((name) => !isTemporary(name))
      .sort(compareText)
      .map((name) => ({ path: joinPath(path, name), node: nodes.get(name), isListed: inFolder.has(name) }));
  }

  /** What the folder has at a place. Undefined if it would not say, or if that is something like a socket. */
  async look({ path, isListed }: Place): Promise<{ entry: FolderEntry | undefined } | undefined> {
    if (!isListed) return { entry: undefined };
    const found = await this.attempt(path, async () => ({ entry: await this.sides.folder.look(path) }));
    if (found && !found.entry && path.includes('\ufffd')) {
      return void this.skipped.push(badName(path, 'it is not UTF-8'));
    }
    return found?.entry?.type === 'other' ? undefined : found;
  }

  /** Finds out what each side has. It reads only files whose stamp or serial does not settle that. */
  async compare({ path, node }: Place, entry: FolderEntry | undefined): Promise<Pair | undefined> {
    const agreement = this.sides.agreements.get(path);
    const inStore = this.versionInStore(path, node);
    const racy = entry !== undefined && isRacy(entry);
    let inFolder = entry ? DIRECTORY : ABSENT;
    let bytes: Uint8Array | undefined;
    if (entry && entry.type !== 'directory') {
      if (entry.stamp !== undefined && entry.stamp === agreement?.stamp && !agreement.isRacy) {
        inFolder = agreement.version;
      } else {
        bytes = await this.read(path, entry);
        if (bytes === undefined) return undefined;
        inFolder = versionOfFile(entry, bytes, this.sides.abilities);
      }
    }
    // A handle makes a new file empty first, so this is what a write that was cut short leaves.
    const isCutShort = agreement?.sending && agreement.version === ABSENT && inFolder.endsWith(EMPTY_BLOB);
    const agreed = isCutShort ? inFolder : baseOf(agreement, inStore, inFolder);
    if (inFolder === inStore) bytes = undefined;
    return { path, node, entry, isRacy: racy, bytes, inStore, inFolder, agreed };
  }

  /** The same for a file that is named after its content. One that both sides had is not even looked at. */
  async compareObject(place: Place): Promise<Pair | undefined> {
    const { path, node, isListed } = place;
    const agreed = this.sides.agreements.get(path)?.version ?? ABSENT;
    const inStore = node?.type === 'file' ? OBJECT : ABSENT;
    const known = { path, node, isRacy: false, bytes: undefined, inStore, agreed };
    if (isListed && agreed === OBJECT) return { ...known, entry: { type: 'file' }, inFolder: OBJECT };
    const found = await this.look(place);
    if (found === undefined) return undefined;
    const { entry } = found;
    // Only the mark of a pack that a remote promises is ever rightly empty.
    const isWhole = entry?.type === 'file' && (entry.size !== 0 || path.endsWith('.promisor'));
    return { ...known, entry, inFolder: isWhole ? OBJECT : ABSENT };
  }

  async read(path: string, entry: FolderEntry): Promise<Uint8Array | undefined> {
    if ((entry.size ?? 0) > LIMITS.packBytes) {
      const message = `'${path}' is larger than the ${LIMITS.packBytes} bytes that a mirror takes in`;
      return void this.skipped.push({ path, reason: 'refused', message });
    }
    const bytes = await this.attempt(path, () => this.sides.folder.read(path, entry));
    this.sides.invocation.progress({ phase: 'Reading the folder', loaded: ++this.filesRead, unit: 'files' });
    return bytes;
  }

  /** Whether a lock in the folder is somebody else's. One that this mirror left behind is removed. */
  async isHeld(lock: string): Promise<boolean> {
    const { folder, agreements } = this.sides;
    const isHeld = await this.attempt(lock, async () => {
      const bytes = await folder.read(lock, { type: 'file' }).catch(unlessAbsent);
      if (bytes === undefined) return false;
      if (decodeText(bytes) !== lockText(agreements.mark)) return true;
      await folder.remove(lock, 'file');
      return false;
    });
    return isHeld ?? true;
  }

  /** Runs a call of the folder, in its turn. If the folder refuses this path, that is noted. */
  async attempt<T>(path: string, call: () => Promise<T>): Promise<T | undefined> {
    try {
      return await this.gate.pass(call);
    } catch (error) {
      this.sides.invocation.signal?.throwIfAborted();
      try {
        this.skipped.push(skipFor(path, error));
      } catch (failure) {
        if (failure instanceof GitError) this.gate.close(failure);
        throw failure;
      }
      return undefined;
    }
  }

  private versionInStore(path: string, node: TreeNode | undefined): Version {
    if (node === undefined) return ABSENT;
    if (node.type === 'directory') return DIRECTORY;
    const agreement = this.sides.agreements.get(path);
    if (node.serial === agreement?.serial) return agreement.version;
    return versionOfLeaf(this.sides.draft, node, this.sides.abilities);
  }

  private async list(directory: string, nodes: ReadonlyMap<string, TreeNode>): Promise<string[]> {
    const { folder, agreements } = this.sides;
    const names = await folder.list(directory);
    const leftovers = names.filter((name) => name.startsWith(`.switchyard-${agreements.mark}-`));
    await together(leftovers, (name) =>
      folder.remove(joinPath(directory, name), 'file').catch(() => undefined),
    );

    // A Mac may list `é` decomposed, and finds it under either form. Git knows it composed.
    return together(names, async (name) => {
      const composed = name.normalize('NFC');
      if (composed === name || nodes.has(name) || agreements.in(directory).has(name)) return name;
      return !names.includes(composed) && (await folder.look(joinPath(directory, composed)))
        ? composed
        : name;
    });
  }
}

/** What a mirror writes into the locks that it takes. */
export function lockText(mark: string): string {
  return `Switchyard's mirror ${mark} holds this lock. If its tab has closed, the file can be removed.\n`;
}
