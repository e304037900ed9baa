import { fatal, type GitError } from '../../primitives/errors.ts';
import { viewOf } from '../../primitives/bytes.ts';
import { webEncodingOf, type WebEncoding } from './encoding-names.ts';

/** An encoding of files or of commits. Both ways give undefined for what cannot be converted exactly. */
export interface Encoding {
  decode(bytes: Uint8Array): string | undefined;
  encode(text: string): Uint8Array | undefined;
}

const WIDE = /^UTF-?(16|32)(LE|BE)?(-BOM)?$/i;

/** Undefined for a name that is not known here. Beyond Unicode and Latin-1, we know what `TextDecoder` knows. */
export function findEncoding(name: string): Encoding | undefined {
  const [, bits, order, mark] = WIDE.exec(name) ?? [];
  if (bits !== undefined) {
    const isLittleEndian = order?.toUpperCase() !== 'BE';
    const hasByteOrderMark = order === undefined || mark !== undefined;
    return wideEncoding(bits === '16' ? 2 : 4, isLittleEndian, hasByteOrderMark);
  }
  if (/^(us-)?ascii$/i.test(name)) return firstCodePoints(128);
  const web = webEncodingOf(name);
  if (web.label === 'latin1' && web.hasC1Controls) return firstCodePoints(256);
  try {
    return legacyEncoding(web, new TextDecoder(web.label).encoding);
  } catch {
    return undefined;
  }
}

/** Git's error if a file lacks the byte order mark that its encoding needs, or has one that it must not. */
export function markProblem(path: string, name: string, bytes: Uint8Array): GitError | undefined {
  const [, bits, order, mark] = WIDE.exec(name) ?? [];
  if (bits === undefined || mark !== undefined) return undefined;
  const marked = markedOrder(bytes, Number(bits) / 8) !== undefined;
  if (marked === (order === undefined)) return undefined;
  return fatal(
    'invalid-encoding',
    `BOM is ${marked ? 'prohibited' : 'required'} in '${path}' if encoded as ${name}`,
    {
      paths: [path],
      hint: marked
        ? `It begins with a byte order mark, so set working-tree-encoding=UTF-${bits}.`
        : `It has no byte order mark, so set working-tree-encoding to UTF-${bits}LE or UTF-${bits}BE.`,
    },
  );
}

/** Whether the byte order mark says little-endian. Undefined if there is none. */
function markedOrder(bytes: Uint8Array, width: number): boolean | undefined {
  if (bytes.length < width) return undefined;
  return [true, false].find((little) => readUnit(viewOf(bytes), 0, width, little) === 0xfeff);
}

function readUnit(view: DataView, at: number, width: number, little: boolean): number {
  return width === 2 ? view.getUint16(at, little) : view.getUint32(at, little);
}

function wideEncoding(width: 2 | 4, little: boolean, marked: boolean): Encoding {
  return {
    decode(bytes) {
      if (bytes.length % width !== 0) return undefined;
      const order = marked ? markedOrder(bytes, width) : undefined;
      const view = viewOf(bytes);
      let text = '';
      for (let at = order === undefined ? 0 : width; at < bytes.length; at += width) {
        const unit = readUnit(view, at, width, order ?? little);
        const isSurrogate = unit >= 0xd800 && unit <= 0xdfff;
        if (unit > 0x10ffff || (width === 4 && isSurrogate)) return undefined;
        text += String.fromCodePoint(unit);
      }
      return text.isWellFormed() ? text : undefined;
    },
    encode(text) {
      const whole = marked ? `\ufeff${text}` : text;
      const units = width === 2 ? whole.split('') : [...whole];
      const view = new DataView(new ArrayBuffer(units.length * width));
      units.forEach((unit, index) => {
        if (width === 2) view.setUint16(index * 2, unit.charCodeAt(0), little);
        else view.setUint32(index * 4, unit.codePointAt(0) ?? 0, little);
      });
      return new Uint8Array(view.buffer);
    },
  };
}

function firstCodePoints(count: number): Encoding {
  return {
    decode: (bytes) =>
      bytes.every((byte) => byte < count)
        ? Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')
        : undefined,
    encode(text) {
      const codes = Array.from(text, (char) => char.charCodeAt(0));
      return codes.every((code) => code < count) ? Uint8Array.from(codes) : undefined;
    },
  };
}

const reverseTables = new Map<string, ReadonlyMap<string, readonly number[]>>();

/** There is no `TextEncoder` for these, so encoding uses a table of what each one or two bytes decode to. */
function legacyEncoding(web: WebEncoding, canonical: string): Encoding {
  return {
    decode(bytes) {
      try {
        return decodeWith(new TextDecoder(web.label, { fatal: true }), web, bytes);
      } catch {
        return undefined;
      }
    },
    encode(text) {
      const key = `${canonical} ${web.differences} ${web.hasC1Controls}`;
      const table = reverseTables.get(key) ?? reverseTable(web);
      reverseTables.set(key, table);
      const sequences = Array.from(text, (char) => table.get(char));
      return sequences.every((sequence) => sequence !== undefined)
        ? Uint8Array.from(sequences.flat())
        : undefined;
    },
  };
}

function decodeWith(
  decoder: TextDecoder,
  { differences, hasC1Controls }: WebEncoding,
  bytes: Uint8Array,
): string {
  // Unless it streams, Node 20 reads windows-1252 as Latin-1.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  if (hasC1Controls) {
    const isControl = (byte = 0): boolean => byte >= 0x80 && byte < 0xa0;
    return Array.from(text, (char, at) =>
      isControl(bytes[at]) ? String.fromCharCode(bytes[at] ?? 0) : char,
    ).join('');
  }
  if (differences === undefined) return text;
  return Array.from(text, (char) => {
    const at = differences.indexOf(char);
    return at % 2 === 0 ? differences.charAt(at + 1) : char;
  }).join('');
}

function reverseTable(web: WebEncoding): Map<string, number[]> {
  const decoder = new TextDecoder(web.label);
  const table = new Map<string, number[]>();
  const learn = (...sequence: number[]): boolean => {
    const char = decodeWith(decoder, web, Uint8Array.from(sequence));
    if (char.includes('\ufffd')) return false;
    if (!table.has(char)) table.set(char, sequence);
    return true;
  };
  for (let first = 0; first < 256; first++) {
    if (!learn(first)) for (let second = 0x40; second < 256; second++) learn(first, second);
  }
  // Either reading of the same bytes can be written.
  for (const [, ofWeb = '', ofIconv = ''] of web.differences?.matchAll(/(.)(.)/g) ?? []) {
    const sequence = table.get(ofIconv);
    if (sequence && !table.has(ofWeb)) table.set(ofWeb, sequence);
  }
  return table;
}
