import { fatal, defined } from '../primitives/errors.ts';
import type { Body } from './body.ts';
import { makeDirectories, removeRecursively } from './files.ts';
import type { Directory } from './nodes.ts';
import type { TreeVolume } from './tree-volume.ts';

/** In the side tree. It has a directory for each spool, with a file for each piece. */
const SPOOLS = '/spools';

/** What a spool needs of its store. */
export interface SpoolHost {
  /** Changes the side tree in a transaction of its own. */
  changeSide<T>(change: (side: TreeVolume) => T): Promise<T>;
  /** Shows other instances that a spool is in use, until the returned function is called or this one dies. */
  claim(name: string): Promise<() => void>;
}

/**
 * Stores the pieces of one command's downloads as they arrive, out of sight. A file that is then made of those pieces
 * shares their chunks, so that nothing is written twice, and the command is still one transaction.
 */
export class Spool {
  private readonly name = crypto.getRandomValues(new Uint32Array(3)).join('-');
  private claiming: Promise<() => void> | undefined;
  private pieces = 0;
  private isClosed = false;

  constructor(private readonly host: SpoolHost) {}

  /** Gives the bytes back as a body that is read from the store. It takes the store's lock, so call it without. */
  async keep(bytes: Uint8Array): Promise<Body> {
    this.checkOpen();
    await (this.claiming ??= this.host.claim(this.name));
    const body = await this.host.changeSide((side) => {
      this.checkOpen();
      const path = `${SPOOLS}/${this.name}/${this.pieces++}`;
      makeDirectories(side, `${SPOOLS}/${this.name}`);
      side.writeFile(path, bytes);
      return defined(side.open(path)) as Body;
    });
    body.uncache();
    return body;
  }

  /** Frees the pieces that no file is made of. If that fails, the next instance to see them does it. */
  async close(): Promise<void> {
    this.isClosed = true;
    const release = await this.claiming?.catch(() => undefined);
    if (release === undefined) return;
    await this.host.changeSide((side) => removeSpool(side, this.name)).catch(() => undefined);
    release();
  }

  private checkOpen(): void {
    if (this.isClosed) throw fatal('aborted', 'the command has ended');
  }
}

export function spoolsIn(side: Directory): string[] {
  const spools = side.entries.get(SPOOLS.slice(1));
  return spools?.type === 'directory' ? [...spools.entries.keys()] : [];
}

export function removeSpool(side: TreeVolume, name: string): void {
  removeRecursively(side, `${SPOOLS}/${name}`);
  if (side.list(SPOOLS)?.size === 0) side.rmdir(SPOOLS);
}
