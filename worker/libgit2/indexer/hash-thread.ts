import type { Library } from '../instance.ts';

/** Objects with their headers, end to end in a buffer that is handed back and forth. */
export interface Batch {
  readonly buffer: ArrayBuffer;
  readonly lengths: readonly number[];
}

/** The thread's first message says that it is ready. Each later one answers a batch. */
export type Reply = 'ready' | { readonly buffer: ArrayBuffer; readonly ids: ArrayBuffer };

interface Scope {
  onmessage: (event: { data: WebAssembly.Module | Batch }) => void;
  postMessage(reply: Reply, transfer?: Transferable[]): void;
}

/** The script of a worker that hashes objects. It gets libgit2's module, and then batches. */
export function hashThreadScript(): string {
  return `(${serveHashes.toString()})(self);`;
}

/** This runs from its own text, so it can use nothing else of this program. What it throws ends the thread's use. */
function serveHashes(scope: Scope): void {
  const contextBytes = 2400;
  const idBytes = 20;
  const copyBytes = 64 * 1024;
  let hash: (object: Uint8Array) => Uint8Array;

  scope.onmessage = ({ data }) => {
    if (data instanceof WebAssembly.Module) {
      // Hashing calls none of libgit2's imports, and needs no more memory than an instance starts with.
      const imports: Record<string, Record<string, () => void>> = {};
      for (const { module, name } of WebAssembly.Module.imports(data))
        (imports[module] ??= {})[name] = () => undefined;
      const { exports } = new WebAssembly.Instance(data, imports);
      const c = exports as unknown as Library;
      const memory = Object.values(exports).find((value) => value instanceof WebAssembly.Memory);
      const context = c.malloc(contextBytes + idBytes + copyBytes);
      const id = context + contextBytes;
      const copy = id + idBytes;
      if (memory === undefined || context === 0) throw new Error('libgit2 has no memory');
      const heap = new Uint8Array(memory.buffer);
      hash = (object) => {
        c.git_hash_sha1_init(context);
        for (let at = 0; at < object.length; at += copyBytes) {
          const part = object.subarray(at, at + copyBytes);
          heap.set(part, copy);
          c.git_hash_sha1_update(context, copy, part.length);
        }
        if (c.git_hash_sha1_final(id, context) < 0) throw new Error('libgit2 refuses an object');
        return heap.subarray(id, id + idBytes);
      };
      return scope.postMessage('ready');
    }

    const { buffer, lengths } = data;
    const ids = new Uint8Array(lengths.length * idBytes);
    let start = 0;
    lengths.forEach((length, at) => {
      ids.set(hash(new Uint8Array(buffer, start, length)), at * idBytes);
      start += length;
    });
    scope.postMessage({ buffer, ids: ids.buffer }, [buffer]);
  };
}
