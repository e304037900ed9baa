import { fatal } from '../primitives/errors.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { DiffOptions, Libgit2, Scratch } from './adapter.ts';
import type { Instance, Program } from './instance.ts';
import { compileWasm } from './compile-wasm.ts';

export type { DiffOptions, Libgit2 };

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

/** An instance for one job alone. Call it inside `outside`, or once `loadLibgit2` has resolved. */
export async function startInstance(): Promise<Instance> {
  const { Instance, program } = await compile();
  return Instance.start(program);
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
