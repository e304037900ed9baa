import { fatal } from '../primitives/errors.ts';
import type { Invocation, Progress } from '../repository/invocation.ts';
import type { Objects } from '../repository/objects.ts';
import type { Oid } from '../repository/oid.ts';
import { exposeLibrary } from './binary.ts';
import { buildPack, type PackMember } from './build-pack.ts';
import { findEdits, type Edit, type EditOptions, type TextPair } from './diff.ts';
import { toHunks, type Hunk, type HunkOptions } from './hunks.ts';
import { Indexer, type IndexedPack } from './indexer.ts';
import { Instance, type Program } from './instance.ts';
import { mergeText, type MergedText, type TextMerge, type ThreeSides } from './merge-text.ts';
import { mergeTrees, type TreeMerge, type TreeMergeOptions } from './merge-trees.ts';
import { Scratch, type ObjectSource } from './scratch.ts';
import { readWasm } from './wasm-source.ts';

export type DiffOptions = EditOptions & HunkOptions;

let compiling: Promise<Program> | undefined;
let compiled: Program | undefined;
let shared: Scratch | undefined;

/** What libgit2 does for a command. It reads what it is given and writes nothing. A call is cheap. */
export class Libgit2 {
  constructor(private readonly scratch: Scratch) {}

  /** The hunks of each pair, as `git diff` gives them. Every pair is taken for text. */
  diff(pairs: readonly TextPair[], options: DiffOptions = {}): Hunk[][] {
    return pairs.map((pair) => toHunks(pair, this.edits(pair, options), options));
  }

  /** Just the line numbers of a diff, which is all that counting changes or blaming needs. */
  edits(pair: TextPair, options: EditOptions = {}): Edit[] {
    return findEdits(this.scratch, pair, options);
  }

  mergeTexts(merges: readonly TextMerge[]): MergedText[] {
    return merges.map((merge) => mergeText(this.scratch, merge));
  }

  /** Follows renames, and settles every file that needs no merging of content. */
  mergeTrees(objects: Objects, trees: ThreeSides<Oid>, options: TreeMergeOptions = {}): TreeMerge {
    return mergeTrees(this.scratch, objects, trees, options);
  }

  buildPack(objects: ObjectSource, members: Iterable<PackMember>): Uint8Array<ArrayBuffer> {
    return buildPack(this.scratch, objects, members);
  }
}

/** libgit2, for the length of one command. The first call downloads it, with the lock released. */
export async function loadLibgit2(invocation: Pick<Invocation, 'outside'>): Promise<Libgit2> {
  if (compiled === undefined) await invocation.outside('load libgit2', preloadLibgit2);
  shared ??= new Scratch(await Instance.start(await compile()), () => (shared = undefined));
  return new Libgit2(shared);
}

/** Downloads and compiles libgit2. Not to be awaited under the lock. After a failure, it tries again. */
export async function preloadLibgit2(): Promise<void> {
  await compile();
}

/** An indexer for one pack. Call it inside `outside`, or once `loadLibgit2` has resolved. */
export async function startIndexer(
  onProgress: (progress: Progress) => void = () => undefined,
): Promise<Indexer> {
  return new Indexer(await Instance.start(await compile()), onProgress);
}

/** Checks a whole pack and indexes it, under the same condition as `startIndexer`. */
export async function indexPack(data: Uint8Array): Promise<IndexedPack> {
  const indexer = await startIndexer();
  indexer.write(data);
  return indexer.finish();
}

/** Forgets the compiled code, so that the next command loads it again. */
export function unloadLibgit2(): void {
  compiling = compiled = shared = undefined;
}

function compile(): Promise<Program> {
  const module = async (): Promise<WebAssembly.Module> =>
    WebAssembly.compile(exposeLibrary(await readWasm()));
  return (compiling ??= Promise.all([module(), import('wasm-git/lg2.js')]).then(
    ([module, script]) => (compiled = { module, start: script.default }),
    (cause: unknown) => {
      compiling = undefined;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw fatal('wasm-unavailable', `could not load libgit2: ${reason}`, {
        hint: 'Check the connection, and that lg2.wasm is served with the worker. Then try again.',
        cause,
      });
    },
  ));
}
