/** Gives memory for an object of some size. */
export type Room = (size: number) => Uint8Array;

const SLAB_BYTES = 32 * 1024;
const LARGEST_SHARED = SLAB_BYTES / 8;

let slab = new ArrayBuffer(0);
let used = 0;

export const ownRoom: Room = (size) => new Uint8Array(size);

/**
 * For commits and trees, which are read by the thousand and soon dropped. Making and collecting a buffer costs more
 * than inflating one of them, so neighbours share a buffer. Copy such bytes before keeping them for long, or
 * posting them to the page.
 */
export const sharedRoom: Room = (size) => {
  if (size > LARGEST_SHARED) return new Uint8Array(size);
  if (used + size > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  used += size;
  return new Uint8Array(slab, used - size, size);
};
