/** Gets writes through a quota that is nearly or wholly used up. */
import { GitError } from '../primitives/errors.ts';
import type { Address, Batch, Sealed } from './records.ts';

/**
 * Even a removal has to write a little, which a full quota refuses. So a store keeps a record that holds nothing,
 * and gives that up when a removal needs the room. Nothing else is written until it is back.
 */
export const RESERVE: Address = { table: 'changes', key: 'reserve' };
const RESERVE_BYTES = 512 * 1024;
const MOST_RANDOM_BYTES = 65_536;
/** The wait for other tabs to give up their handles. */
const FIRST_PAUSE_MS = 250;
/** Firefox deletes files a second after the last one became due, and each refused Blob starts that second again. */
const PAUSE_MS = 1400;

/** What making room needs of a database. */
export interface Crowded {
  /** Whether room may still come back from what was removed. */
  readonly isFreeing: boolean;
  hasReserve(): Promise<boolean>;
  /** Stores a batch as it is, in one try. */
  store(batch: Batch): Promise<void>;
  /** Has every tab give up its handles to removed Blobs. */
  releaseRemoved(): Promise<void>;
  wrap(bytes: Uint8Array): Uint8Array | Blob;
}

export async function writeWithinQuota(database: Crowded, batch: Batch): Promise<void> {
  const needsReserve = !batch.makesRoom && !(await database.hasReserve());
  const whole = needsReserve
    ? { ...batch, put: [...batch.put, { ...RESERVE, value: reserve(database) }] }
    : batch;
  for (let tries = 0; ; tries++) {
    try {
      return await database.store(whole);
    } catch (error) {
      if (!(error instanceof GitError) || error.code !== 'quota-exceeded') throw error;
      // After a refusal, Firefox lets the next transaction only remove. So there is one, even with nothing to remove.
      const remove = batch.makesRoom && tries === 0 ? [RESERVE] : [];
      await database.store({ put: [], remove, makesRoom: true }).catch(() => undefined);
      if (tries > 0 && !database.isFreeing) throw error;
      if (tries === 0) await database.releaseRemoved();
      await new Promise((resolve) => setTimeout(resolve, tries === 0 ? FIRST_PAUSE_MS : PAUSE_MS));
    }
  }
}

/** Browsers compress what they store, so its bytes are random. */
function reserve(database: Crowded): Sealed {
  const bytes = new Uint8Array(RESERVE_BYTES);
  for (let at = 0; at < bytes.length; at += MOST_RANDOM_BYTES) {
    crypto.getRandomValues(bytes.subarray(at, at + MOST_RANDOM_BYTES));
  }
  return { json: new Uint8Array(0), sum: 0, data: database.wrap(bytes) };
}
