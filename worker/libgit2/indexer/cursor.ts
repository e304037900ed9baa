import { toHex } from '../../primitives/bytes.ts';
import { OID_BYTES } from '../../repository/objects/oid.ts';
import type { Instance, Pointer } from '../instance.ts';
import { damaged } from './damage.ts';
import type { PackSource } from './incoming.ts';
import { Sha1 } from './sha1.ts';

const WINDOW_BYTES = 1024 * 1024;

/** Goes through a pack once, with a window of it in libgit2's memory, and sums up all that it passes. */
export class Cursor {
  /** The place in the pack. */
  offset = 0;
  /** The same place in the window, and how many bytes of that follow. */
  pointer: Pointer;
  available = 0;
  /** The CRC-32 of what has been passed since it was last set to 0. */
  crc = 0;
  private readonly window: Pointer;
  private readonly hash: Sha1;

  constructor(
    private readonly instance: Instance,
    private readonly source: PackSource,
  ) {
    this.window = instance.allocate(WINDOW_BYTES);
    this.pointer = this.window;
    this.hash = new Sha1(instance);
  }

  peek(most: number): Uint8Array {
    return this.instance.bytes.subarray(this.pointer, this.pointer + Math.min(most, this.available));
  }

  pass(length: number): void {
    this.crc = this.instance.c.crc32(this.crc, this.pointer, length);
    this.offset += length;
    this.pointer += length;
    this.available -= length;
  }

  /** Waits until so many bytes are available, or the pack has ended. False if it has. */
  async fill(length: number): Promise<boolean> {
    const { instance, window } = this;
    this.hash.add(window, this.pointer - window);
    instance.bytes.copyWithin(window, this.pointer, this.pointer + this.available);
    this.pointer = window;
    while (this.available < length) {
      const more = await this.source.next(this.offset + this.available, WINDOW_BYTES - this.available);
      if (more.length === 0) return false;
      instance.bytes.set(more, window + this.available);
      this.available += more.length;
    }
    return true;
  }

  /** Checks that all that is left is the hash of what has been passed. */
  async checkTrailer(): Promise<void> {
    if (await this.fill(OID_BYTES + 1)) throw damaged('it goes on after its last object');
    if (this.available < OID_BYTES) throw damaged('it is cut short');
    this.hash.end();
    const { result } = this.hash;
    if (toHex(this.instance.bytes, result, result + OID_BYTES) !== toHex(this.peek(OID_BYTES))) {
      throw damaged('its checksum is wrong');
    }
  }
}
