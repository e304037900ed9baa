/** Where the package's `lg2.wasm` is: a URL to fetch, or a function that gives its bytes. */
export type WasmSource = URL | string | (() => Promise<Uint8Array>);

let source: WasmSource | undefined;

/** Each entry point says where its build put the file. */
export function setWasmSource(value: WasmSource | undefined): void {
  source = value;
}

export function wasmSource(): WasmSource | undefined {
  return source;
}
