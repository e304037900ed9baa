/** Where wasm-git's `lg2.wasm` is: a URL to fetch, or a function that gives its bytes. */
export type WasmSource = URL | string | (() => Promise<Uint8Array>);

let source: WasmSource | undefined;

/** Each entry point says where its build put the file. Without that, it is read from `node_modules`. */
export function setWasmSource(value: WasmSource | undefined): void {
  source = value;
}

export async function readWasm(): Promise<Uint8Array> {
  if (source === undefined) {
    const require = process.getBuiltinModule('module').createRequire(import.meta.url);
    return process.getBuiltinModule('fs').promises.readFile(require.resolve('wasm-git/lg2.wasm'));
  }
  if (typeof source === 'function') return source();
  const response = await fetch(source);
  if (!response.ok) throw new Error(`${String(source)} gave HTTP ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
