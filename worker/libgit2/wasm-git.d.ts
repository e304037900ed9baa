/** The part of wasm-git's Emscripten module that the adapter uses. */
declare module 'wasm-git/lg2.js' {
  export interface StreamOperations {
    write(stream: unknown, heap: Int8Array, at: number, length: number, position: number): number;
    mmap(stream: unknown, length: number, position: number): { ptr: number; allocated: boolean };
  }

  export interface FileSystem {
    mkdirTree(path: string): void;
    readdir(path: string): string[];
    readFile(path: string): Uint8Array<ArrayBuffer>;
    writeFile(path: string, text: string): void;
    streams: ({ path: string; stream_ops: StreamOperations } | null)[];
  }

  export default function start(options: {
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void;
    print(line: string): void;
    printErr(line: string): void;
  }): Promise<{ FS: FileSystem }>;
}
