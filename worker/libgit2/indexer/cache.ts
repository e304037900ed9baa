import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import type { Instance, Pointer } from '../instance.ts';
import { SPARE_BYTES } from './inflater.ts';

export const CACHE_BYTES = 32 * 1024 * 1024;
/** About what it costs to keep track of an object. */
const OVERHEAD_BYTES = 100 + SPARE_BYTES;

/** Bytes in libgit2's memory, with `SPARE_BYTES` of room after them. */
export interface Held {
  readonly pointer: Pointer;
  readonly size: number;
}

/** The objects that were last made or used, by their entries. A delta usually builds on one of them. */
export class ObjectCache {
  private readonly objects = new Map<number, Held>();
  private spent = 0;

  constructor(private readonly instance: Instance) {
    instance.limitMemory(LIMITS.objectBytes);
  }

  allocate(size: number): Held {
    const pointer = size > LIMITS.objectBytes ? 0 : this.instance.c.malloc(size + SPARE_BYTES);
    if (pointer === 0) throw limitExceeded('the size in bytes of a delta with its base', LIMITS.objectBytes);
    return { pointer, size };
  }

  free({ pointer }: Held): void {
    this.instance.c.free(pointer);
  }

  /** Valid until the next call into libgit2. */
  bytesOf({ pointer, size }: Held): Uint8Array {
    return this.instance.bytes.subarray(pointer, pointer + size);
  }

  /** Valid until the next `add`. */
  get(entry: number): Held | undefined {
    const object = this.objects.get(entry);
    if (object === undefined) return undefined;
    this.objects.delete(entry);
    this.objects.set(entry, object);
    return object;
  }

  /** Takes an object over. However large, it stays until the next one comes. */
  add(entry: number, object: Held): void {
    this.spent += object.size + OVERHEAD_BYTES;
    if (this.spent > CACHE_BYTES) this.shrink();
    this.objects.set(entry, object);
  }

  /** Frees a share at once, since finding the start of a Map that has had many deletions is slow. */
  private shrink(): void {
    for (const [entry, object] of this.objects) {
      if (this.spent <= CACHE_BYTES * 0.875) return;
      this.objects.delete(entry);
      this.spent -= object.size + OVERHEAD_BYTES;
      this.free(object);
    }
  }
}
