/** Whatever reads a stored Blob. */
export interface BlobHolder {
  /** Forgets the Blob. Reading fails from then on. */
  letGo(): void;
}

/** Untouched, a buffer takes no memory, but its size counts towards the next collection. */
const PRESSURE_BYTES = 64 * 1024 * 1024;
const MOST_ROUNDS = 40;
const ROUND_MS = 5;

/**
 * Knows who holds stored Blobs. A browser keeps a removed Blob on its disk, and counts it against the quota, until
 * the garbage collector has taken every handle to it. No call closes a handle, or starts the collector.
 */
export class BlobHandles {
  private readonly holders = new Map<WeakRef<BlobHolder>, number>();
  private readonly collected = new FinalizationRegistry<WeakRef<BlobHolder>>((it) => this.holders.delete(it));

  note(key: number, holder: BlobHolder): void {
    const reference = new WeakRef(holder);
    this.holders.set(reference, key);
    this.collected.register(holder, reference);
  }

  /** Gives up the Blobs whose records are gone. `listKeys` tells which are still there. True if there were any. */
  async releaseRemoved(listKeys: () => Promise<readonly unknown[]>): Promise<boolean> {
    const holders = [...this.holders];
    const stored = new Set(await listKeys());
    const removed = holders.filter(([, key]) => !stored.has(key));
    for (const [reference] of removed) {
      reference.deref()?.letGo();
      this.holders.delete(reference);
    }
    // An object that a collection has begun to mark outlives that one.
    await provokeCollection();
    await provokeCollection();
    return removed.length > 0;
  }
}

/** Waits until the garbage collector has run, for a fifth of a second at most. */
export async function provokeCollection(): Promise<void> {
  const outcome = { isCollected: false, pressure: [] as ArrayBuffer[] };
  const registry = new FinalizationRegistry(() => (outcome.isCollected = true));
  registry.register(new Blob(), undefined, outcome);
  for (let round = 0; round < MOST_ROUNDS && !outcome.isCollected; round++) {
    try {
      outcome.pressure = [...outcome.pressure.slice(-3), new ArrayBuffer(PRESSURE_BYTES)];
    } catch {
      // An engine collects before it refuses memory.
      break;
    }
    await new Promise((resolve) => setTimeout(resolve, ROUND_MS));
  }
  registry.unregister(outcome);
}
