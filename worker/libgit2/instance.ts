import type { FileSystem } from 'wasm-git/lg2.js';
import { fromHex, viewOf } from '../primitives/bytes.ts';
import type { ErrorCode } from '../primitives/error-codes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { OID_BYTES, readOid, type Oid } from '../repository/objects/oid.ts';
import { callbackModule } from './callback-module.ts';
import type { LibraryFunction } from './wasm-layout.ts';

/** An address in an instance's memory. */
export type Pointer = number;
export type Library = Record<LibraryFunction, (...args: (number | bigint)[]) => number>;

/** Compiled libgit2, and wasm-git's JavaScript, which gives it a file system in memory. */
export interface Program {
  readonly module: WebAssembly.Module;
  readonly start: typeof import('wasm-git/lg2.js').default;
}

/** Static data, the stack, and all that setting up allocates lie below this address. */
const SET_UP_BYTES = 1024 * 1024;

const PAGE_BYTES = 64 * 1024;

const callbackModules = new Map<number, WebAssembly.Module>();

/** One running libgit2, and the means to pass it C data. */
export class Instance {
  /** libgit2's functions. */
  readonly c: Library;
  private readonly memory: WebAssembly.Memory;
  private heapBytes: Uint8Array = new Uint8Array();
  private heapView: DataView = new DataView(new ArrayBuffer(0));
  private viewedBytes: Uint8Array | undefined;
  private heapWords: Uint32Array = new Uint32Array();

  static async start({ module, start }: Program): Promise<Instance> {
    let instance: WebAssembly.Instance | undefined;
    const { FS } = await start({
      instantiateWasm: (imports, done) => done((instance = new WebAssembly.Instance(module, imports))),
      print: () => undefined,
      printErr: () => undefined,
    });
    return new Instance(module, defined(instance).exports, FS);
  }

  private constructor(
    readonly module: WebAssembly.Module,
    private readonly exports: WebAssembly.Exports,
    readonly files: FileSystem,
  ) {
    this.c = exports as unknown as Library;
    this.memory = defined(Object.values(exports).find((value) => value instanceof WebAssembly.Memory));
    this.c.git_libgit2_init();
  }

  /** The whole memory. Any call into libgit2 may replace it with a larger one. */
  get bytes(): Uint8Array {
    if (this.heapBytes.length === 0) this.heapBytes = new Uint8Array(this.memory.buffer);
    return this.heapBytes;
  }

  /** The whole memory too. */
  get view(): DataView {
    const { bytes } = this;
    if (this.viewedBytes !== bytes) this.heapView = viewOf(bytes);
    this.viewedBytes = bytes;
    return this.heapView;
  }

  private get words(): Uint32Array {
    if (this.heapWords.length === 0) this.heapWords = new Uint32Array(this.memory.buffer);
    return this.heapWords;
  }

  word(at: Pointer): number {
    return this.words[at >>> 2] ?? 0;
  }

  setWord(at: Pointer, value: number): void {
    this.words[at >>> 2] = value;
  }

  /** Makes any allocation fail that would take the memory past a size. */
  limitMemory(bytes: number): void {
    const grow = this.memory.grow.bind(this.memory);
    this.memory.grow = (pages: number) => {
      if (this.memory.buffer.byteLength + Math.floor(pages) * PAGE_BYTES <= bytes) return grow(pages);
      throw new RangeError('the memory is at its limit');
    };
  }

  /** Memory with any content. */
  allocate(size: number): Pointer {
    const pointer = this.c.malloc(size) >>> 0;
    if (pointer === 0) throw fatal('limit-exceeded', `libgit2 has no memory left for ${size} bytes`);
    return pointer;
  }

  /** A struct of `size` bytes that starts with some 32-bit fields, and is zero after them. */
  struct(size: number, ...fields: number[]): Pointer {
    const pointer = this.allocate(size);
    this.bytes.fill(0, pointer, pointer + size);
    this.words.set(fields, pointer >>> 2);
    return pointer;
  }

  /** A copy of some bytes, with a NUL after them. */
  put(bytes: Uint8Array): Pointer {
    const pointer = this.allocate(bytes.length + 1);
    this.bytes.set(bytes, pointer);
    this.bytes[pointer + bytes.length] = 0;
    return pointer;
  }

  putText(text: string): Pointer {
    return this.put(encodeText(text));
  }

  putOid(oid: Oid, at = this.allocate(OID_BYTES)): Pointer {
    fromHex(oid, this.bytes, at);
    return at;
  }

  text(at: Pointer): string {
    return decodeText(this.bytes.subarray(at, this.bytes.indexOf(0, at)));
  }

  oid(at: Pointer): Oid {
    return readOid(this.bytes, at);
  }

  /** Throws libgit2's last message if a call's result is an error. */
  check(result: number, code: ErrorCode = 'internal', context = 'libgit2 failed'): void {
    if (result < 0) throw fatal(code, `${context}: ${this.text(this.word(this.c.git_error_last()))}`);
  }

  /** What a function makes and stores through its first parameter. */
  create(call: (out: Pointer) => number): Pointer {
    const out = this.struct(4);
    this.check(call(out));
    return this.word(out);
  }

  /** A C function pointer that lasts as long as the instance. `callback` must declare every parameter. */
  functionPointer(callback: (...args: number[]) => unknown): number {
    const module =
      callbackModules.get(callback.length) ?? new WebAssembly.Module(callbackModule(callback.length));
    callbackModules.set(callback.length, module);
    const wrapper = new WebAssembly.Instance(module, { js: { callback } });
    const table = this.exports.table as WebAssembly.Table;
    // In WebKit, calling a function that was added with `grow(1, function)` crashes. One that was `set` works.
    const pointer = table.grow(1);
    table.set(pointer, wrapper.exports.callback);
    return pointer;
  }

  /** Gives a function that puts the instance back as it is now, which frees all that was allocated since. */
  checkpoint(): () => void {
    const stackPointer = this.exports.stackPointer as WebAssembly.Global;
    const stack: unknown = stackPointer.value;
    const saved = this.bytes.slice(
      0,
      (this.words.subarray(0, SET_UP_BYTES / 4).findLastIndex(Boolean) + 1) * 4,
    );
    return () => {
      this.bytes.set(saved);
      stackPointer.value = stack;
    };
  }
}

/** Names a trap inside libgit2, or its running out of stack. Any other error passes as it is. */
export function explainCrash(error: unknown): unknown {
  if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) return error;
  return fatal('wasm-crashed', `libgit2 crashed: ${error.message}`, {
    hint: 'Nothing was changed, and the next command starts it afresh.',
    cause: error,
  });
}
