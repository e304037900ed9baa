import { PATCH_SECTION } from './wasm-layout.ts';
import { wasmSource } from './wasm-source.ts';

/** Where scripts/build/derived.ts puts the patched binary, for tests that run the source. */
const DERIVED_WASM = '../../.cache/lg2.wasm';

/** Reads and compiles libgit2. It refuses a binary without our patch, whose functions could not be called. */
export async function compileWasm(): Promise<WebAssembly.Module> {
  const bytes = (await readWasm()) as Uint8Array<ArrayBuffer>;
  const module = await WebAssembly.compile(bytes).catch((cause: unknown) => {
    // A Content-Security-Policy can refuse a good file, and its error says so.
    throw WebAssembly.validate(bytes) ? cause : wrongFile();
  });
  if (WebAssembly.Module.customSections(module, PATCH_SECTION).length === 0) throw wrongFile();
  return module;
}

function wrongFile(): Error {
  const source = wasmSource();
  const file = typeof source === 'function' || source === undefined ? 'the file' : String(source);
  return new Error(
    `${file} is not the lg2.wasm of this version of Switchyard. Copy dist/lg2.wasm from the package again`,
  );
}

async function readWasm(): Promise<Uint8Array> {
  const source = wasmSource();
  if (source === undefined) {
    const require = process.getBuiltinModule('module').createRequire(import.meta.url);
    return process.getBuiltinModule('fs').promises.readFile(require.resolve(DERIVED_WASM));
  }
  if (typeof source === 'function') return source();
  const response = await fetch(source);
  if (!response.ok) throw new Error(`${String(source)} gave HTTP ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
