import type { FsResult } from '../storage/fs-protocol.ts';

/** Handing a buffer to the page has a fixed cost, so files below this size share one. */
const OWN_BUFFER_BYTES = 64 * 1024;

/** Copies the bytes in results out of the store's caches, into buffers that can be handed to the page. */
export function withOwnBytes(results: readonly FsResult[]): FsResult[] {
  const sizes = results.map((result) => bytesOf(result)?.length ?? 0);
  const shared = new Uint8Array(sizes.reduce((sum, size) => sum + (size < OWN_BUFFER_BYTES ? size : 0), 0));
  let used = 0;
  return results.map((result) => {
    const bytes = bytesOf(result);
    if (bytes === undefined) return result;
    if (bytes.length >= OWN_BUFFER_BYTES) return { ok: true, value: new Uint8Array(bytes) };
    shared.set(bytes, used);
    return { ok: true, value: shared.subarray(used, (used += bytes.length)) };
  });
}

export function buffersOf(results: readonly FsResult[]): ArrayBuffer[] {
  return [
    ...new Set(results.flatMap((result) => (bytesOf(result)?.buffer as ArrayBuffer | undefined) ?? [])),
  ];
}

function bytesOf(result: FsResult): Uint8Array | undefined {
  return result.ok && result.value instanceof Uint8Array ? result.value : undefined;
}
