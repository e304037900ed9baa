import { encodeText } from '../primitives/text.ts';

// A function table holds only WebAssembly's functions. This is the smallest module that makes one of JavaScript's.
// Every size in it is below 128, and so takes one byte.

const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { type: 1, import: 2, export: 7 } as const;
const FUNCTION_KIND = 0;
const FUNCTION_TYPE = 0x60;
const I32 = 0x7f;

/** A module that imports `js.callback`, with some integer parameters, and exports it again. */
export function callbackModule(parameters: number): Uint8Array<ArrayBuffer> {
  return Uint8Array.from([
    ...PREAMBLE,
    ...sectionOfOne(Section.type, [FUNCTION_TYPE, ...integers(parameters), ...integers(1)]),
    ...sectionOfOne(Section.import, [...name('js'), ...name('callback'), FUNCTION_KIND, 0]),
    ...sectionOfOne(Section.export, [...name('callback'), FUNCTION_KIND, 0]),
  ]);
}

function sectionOfOne(id: number, item: number[]): number[] {
  return [id, item.length + 1, 1, ...item];
}

function integers(count: number): number[] {
  return [count, ...new Array<number>(count).fill(I32)];
}

function name(text: string): number[] {
  return [text.length, ...encodeText(text)];
}
