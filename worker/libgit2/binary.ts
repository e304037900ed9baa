import { concatBytes, fromHex, toHex } from '../primitives/bytes.ts';
import { encodeText } from '../primitives/text.ts';
import { ByteReader } from '../repository/objects/byte-reader.ts';
import { CODE_EDITS, FUNCTIONS, WASM_BYTES } from './build.ts';

// The little of WebAssembly's binary format that it takes to call libgit2's functions from outside.

const PREAMBLE = fromHex('0061736d01000000');
const Section = { type: 1, import: 2, table: 4, export: 7 } as const;
const Kind = { function: 0, table: 1, global: 3 } as const;
const I32 = 0x7f;
const FUNCTION_TYPE = 0x60;

/**
 * wasm-git's binary exports `main` alone. This gives a copy that also exports `FUNCTIONS`, the stack
 * pointer, and a function table that can grow to take callbacks.
 */
export function exposeLibrary(original: Uint8Array): Uint8Array<ArrayBuffer> {
  const unexpected = (): Error => new Error('the file is not the lg2.wasm of wasm-git 0.0.17');
  if (original.length !== WASM_BYTES) throw unexpected();
  const bytes = new Uint8Array(original);
  for (const { at, from, to } of CODE_EDITS) {
    if (toHex(bytes, at, at + from.length / 2) !== from) throw unexpected();
    fromHex(to, bytes, at);
  }

  const reader = new ByteReader(bytes, unexpected);
  const parts = [reader.take(PREAMBLE.length)];
  while (reader.remaining > 0) {
    const id = reader.byte();
    let body = reader.take(reader.sizeVarint());
    if (id === Section.export) body = withExports(new ByteReader(body, unexpected));
    if (id === Section.table) body = withoutMaximum(new ByteReader(body, unexpected));
    parts.push(section(id, body));
  }
  return concatBytes(parts);
}

/** A module that imports `js.callback` and exports it again, which makes it fit for a function table. */
export function callbackModule(parameters: number): Uint8Array<ArrayBuffer> {
  const integers = (count: number): number[] => [count, ...new Array<number>(count).fill(I32)];
  return concatBytes([
    PREAMBLE,
    section(Section.type, [1, FUNCTION_TYPE, ...integers(parameters), ...integers(1)]),
    section(Section.import, [1, ...name('js'), ...name('callback'), Kind.function, 0]),
    section(Section.export, [1, ...name('callback'), Kind.function, 0]),
  ]);
}

function withExports(exports: ByteReader): Uint8Array {
  const added = [
    ...Object.entries(FUNCTIONS).map(([label, index]) => [...name(label), Kind.function, ...varint(index)]),
    [...name('table'), Kind.table, 0],
    [...name('stackPointer'), Kind.global, 0],
  ];
  const count = exports.sizeVarint() + added.length;
  return Uint8Array.from([...varint(count), ...exports.take(exports.remaining), ...added.flat()]);
}

function withoutMaximum(tables: ByteReader): Uint8Array {
  const countAndType = tables.take(2);
  tables.skip(1);
  return Uint8Array.from([...countAndType, 0, ...varint(tables.sizeVarint())]);
}

function section(id: number, body: Uint8Array | number[]): Uint8Array {
  return concatBytes([Uint8Array.from([id, ...varint(body.length)]), new Uint8Array(body)]);
}

function name(text: string): number[] {
  return [...varint(text.length), ...encodeText(text)];
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >> 7)];
}
