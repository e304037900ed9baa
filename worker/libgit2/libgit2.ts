import { fatal } from '../primitives/errors.ts';
import type { Invocation, Progress } from '../repository/invocation.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { DiffOptions, Indexer, Libgit2, Scratch } from './adapter.ts';
import type { IndexedPack, ReceivedPack } from './indexer.ts';
import type { Program } from './instance.ts';
import { compileWasm } from './compile-wasm.ts';

export type { DiffOptions, Libgit2 };

type OnProgress = (progress: Progress) => void;
type Compiled = typeof import('./adapter.ts') & { readonly program: Program };

let compiling: Promise<Compiled> | undefined;
let compiled: Compiled | undefined;
let shared: Scratch | undefined;

/** libgit2, for the length of one command. The first call downloads it, with the lock released. */
export async function loadLibgit2(invocation: Pick<Invocation, 'outside'>): Promise<Libgit2> {
  if (compiled === undefined) await invocation.outside('load libgit2', preloadLibgit2);
  const { Instance, Libgit2, Scratch, program } = await compile();
  shared ??= new Scratch(await Instance.start(program), () => (shared = undefined));
  return new Libgit2(shared);
}

/** Downloads and compiles libgit2. Not to be awaited under the lock. After a failure, it tries again. */
export async function preloadLibgit2(): Promise<void> {
  await compile();
}

/** An indexer for one pack. Call it inside `outside`, or once `loadLibgit2` has resolved. */
export async function startIndexer(onProgress: OnProgress = () => undefined): Promise<Indexer> {
  const { Indexer, Instance, program } = await compile();
  return new Indexer(await Instance.start(program), onProgress);
}

/** Checks a whole pack and indexes it, under the same condition as `startIndexer`. */
export async function indexPack(data: Uint8Array, onProgress?: OnProgress): Promise<IndexedPack> {
  const asItIs = await tryIndexing(data, onProgress);
  if ('index' in asItIs) return asItIs;
  const mended = await tryIndexing((await compile()).withoutRepeats(data), onProgress);
  if ('index' in mended) return mended;
  throw fatal('corrupt-pack', 'the pack is damaged: its deltas cannot be resolved');
}

/** Makes a pack that has come stand alone, with the bases that `objects` has. Without them, it must do so already. */
export async function completePack(
  pack: ReceivedPack,
  objects?: Pick<Objects, 'has' | 'read'>,
  onProgress?: OnProgress,
): Promise<IndexedPack> {
  if ('index' in pack) return pack;
  const bases = [...pack.namedBases].flatMap((oid) => (objects?.has(oid) ? objects.read(oid) : []));
  // The objects have been counted as they came.
  const onResolving: OnProgress = (progress) => {
    if (progress.bytes === undefined) onProgress?.(progress);
  };
  return indexPack((await compile()).withBases(pack.data, bases), onResolving);
}

async function tryIndexing(data: Uint8Array, onProgress: OnProgress | undefined): Promise<ReceivedPack> {
  const indexer = await startIndexer(onProgress);
  indexer.write(data);
  return indexer.finish();
}

/** Forgets the compiled code, so that the next command loads it again. */
export function unloadLibgit2(): void {
  compiling = undefined;
  compiled = undefined;
  shared = undefined;
}

function compile(): Promise<Compiled> {
  compiling ??= download().catch((cause: unknown) => {
    compiling = undefined;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw fatal('wasm-unavailable', `could not load libgit2: ${reason}`, {
      hint: "Check the connection, and that this version's dist/lg2.wasm is served with the worker, or at `wasmUrl`. Then try again.",
      cause,
    });
  });
  return compiling;
}

async function download(): Promise<Compiled> {
  const [adapter, module] = await Promise.all([import('./adapter.ts'), compileWasm()]);
  compiled = { ...adapter, program: { module, start: adapter.start } };
  return compiled;
}
