import { GitError } from '../../primitives/errors.ts';
import type { Pointer } from '../../repository/convert/lfs-pointer.ts';
import type { Repository } from '../../repository/repository.ts';
import { failureOf, type LfsFailure, type PointerAt } from './failures.ts';
import type { Results, TransferSettings } from './server.ts';

// What downloads and uploads have in common.

const USUAL_CONCURRENCY = 8;

/** What a download or an upload came to. */
export interface LfsTransferOutcome {
  /** How many contents were transferred, and their size together. Those that were there already do not count. */
  readonly objects: number;
  readonly bytes: number;
  readonly failures: readonly LfsFailure[];
}

/** Each object once. An empty file needs none. */
export function distinctPointers(files: readonly PointerAt[]): Pointer[] {
  const pointers = files.map(({ pointer }) => pointer).filter(({ size }) => size > 0);
  return [...new Map(pointers.map((pointer) => [pointer.oid, pointer])).values()];
}

export function transferSettings(
  { invocation, config }: Repository,
  phase: string,
  pointers: readonly Pointer[],
  ref: string | undefined,
): TransferSettings {
  const configured = config.int('lfs.concurrentTransfers') ?? 0;
  const total = sizeOf(pointers);
  let loaded = 0;
  return {
    ref,
    concurrency: configured > 0 ? configured : USUAL_CONCURRENCY,
    onBytes: (count) => invocation.progress({ phase, loaded: (loaded += count), total, unit: 'bytes' }),
  };
}

/** A result of false is of an object that did not have to be transferred. */
export function outcomeOf(files: readonly PointerAt[], results: Results<unknown>): LfsTransferOutcome {
  const transferred = distinctPointers(files).filter(({ oid }) => {
    const result = results.get(oid);
    return Boolean(result) && !(result instanceof GitError);
  });
  const failures = files.flatMap((file) => {
    const result = results.get(file.pointer.oid);
    return result instanceof GitError ? failureOf(file, result) : [];
  });
  return { objects: transferred.length, bytes: sizeOf(transferred), failures };
}

function sizeOf(pointers: readonly Pointer[]): number {
  return pointers.reduce((sum, { size }) => sum + size, 0);
}
