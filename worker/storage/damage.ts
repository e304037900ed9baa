import type { GitError } from '../primitives/errors.ts';
import { Body, type Chunk } from './body.ts';
import { bodiesOf, type Directory } from './nodes.ts';
import type { Witness } from './segment.ts';
import { damagedFiles, unreadableFile } from './store-errors.ts';
import { nodesBelow } from './tree-diff.ts';
import type { Content } from './volume.ts';

interface FailedRead {
  readonly segment: Content;
  readonly offset: number;
  readonly length: number;
}

/**
 * Notes the reads that fail during a transaction. A command may catch such an error and go on as if the file were
 * not there, so the store asks here before it saves or answers.
 */
export class DamageWatch implements Witness {
  /** Set once a Blob could not be read. The handles of the others are not to be trusted then. */
  fault: GitError | undefined = undefined;
  /** Whether the transaction expects damage, and deals with it file by file. */
  isTolerated = false;
  private failedReads: FailedRead[] = [];
  /** Those made between transactions, as by a fork. */
  private readonly strayReads: FailedRead[] = [];
  private isInTransaction = false;
  private readonly failedKeys: number[] = [];

  /** `failedBefore` has the keys of the segments whose Blobs could not be read through earlier handles. */
  constructor(private readonly failedBefore: ReadonlySet<number> = new Set()) {}

  /** The watch for a ledger that is read afresh. */
  successor(): DamageWatch {
    return new DamageWatch(new Set([...this.failedBefore, ...this.failedKeys]));
  }

  /** Starts on the next transaction. */
  reset(): void {
    this.failedReads = [];
    this.isTolerated = false;
    this.isInTransaction = true;
  }

  damaged(segment: Content, offset: number, length: number): GitError {
    const reads = this.isInTransaction ? this.failedReads : this.strayReads;
    reads.push({ segment, offset, length });
    return damagedFiles([]);
  }

  /** Runs a read that the command can do without. Damage that it meets is thrown, and then forgotten. */
  excuse<T>(read: () => T): T {
    const reads = this.isInTransaction ? this.failedReads : this.strayReads;
    const earlier = reads.length;
    try {
      return read();
    } finally {
      reads.length = earlier;
    }
  }

  /** A Blob that fails again, through a fresh handle, has lost its file. */
  unreadable(key: number, cause: unknown): GitError | undefined {
    if (this.failedBefore.has(key)) return undefined;
    this.failedKeys.push(key);
    this.fault = unreadableFile(cause);
    return this.fault;
  }

  /** Ends a transaction's work, and tells why it must fail, whatever it made of the bytes that it could not read. */
  verdict(root: Directory): GitError | undefined {
    this.isInTransaction = false;
    if (this.isTolerated) return undefined;
    return this.fault ?? damageIn(root, this.failedReads);
  }

  /** The same for a fork of `root`, which goes on reading after its transaction. It may be asked at any time. */
  forkVerdict(root: Directory): () => GitError | undefined {
    const earlier = this.strayReads.length;
    return () => this.fault ?? damageIn(root, this.strayReads.slice(earlier));
  }
}

function damageIn(root: Directory, reads: readonly FailedRead[]): GitError | undefined {
  if (reads.length === 0) return undefined;
  const hasFailed = (chunk: Chunk): boolean =>
    reads.some(
      ({ segment, offset, length }) =>
        segment === chunk.segment && offset < chunk.offset + chunk.size && chunk.offset < offset + length,
    );
  const owners: string[] = [];
  const references: string[] = [];
  for (const [path, node] of nodesBelow(root)) {
    if (node.type !== 'file') continue;
    if (!bodiesOf(node).some(({ chunks }) => chunks?.some(hasFailed))) continue;
    (node.data instanceof Body ? owners : references).push(path);
  }
  // A damaged pack is named, and not the thousands of files that might be read from it.
  return damagedFiles((owners.length > 0 ? owners : references).sort());
}
