import { fatal, type GitError } from '../../primitives/errors.ts';
import { viewOf } from '../../primitives/bytes.ts';

/** One `working-tree-encoding`. Both ways give undefined for what cannot be converted exactly. */
export interface Encoding {
  decode(bytes: Uint8Array): string | undefined;
  encode(text: string): Uint8Array | undefined;
}

const WIDE = /^UTF-?(16|32)(LE|BE)?(-BOM)?$/i;

/** Undefined for a name that is not known here. Beyond Unicode and Latin-1, we know what `TextDecoder` knows. */
export function findEncoding(name: string): Encoding | undefined {
  const [, bits, order, mark] = WIDE.exec(name) ?? [];
  if (bits !== undefined) {
    return wideEncoding(
      bits === '16' ? 2 : 4,
      order?.toUpperCase() !== 'BE',
      order === undefined || mark !== undefined,
    );
  }
  // TextDecoder takes these names to mean windows-1252.
  if (/^(iso[-_]?8859-1|latin-?1)$/i.test(name)) return firstCodePoints(256);
  if (/^(us-)?ascii$/i.test(name)) return firstCodePoints(128);
  try {
    return legacyEncoding(new TextDecoder(name.replace(/^cp932$/i, 'shift_jis'), { fatal: true }));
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
        if (unit > 0x10ffff || (width === 4 && unit >> 11 === 0x1b)) return undefined;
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
function legacyEncoding(decoder: TextDecoder): Encoding {
  const decode = (bytes: Uint8Array): string | undefined => {
    try {
      return decoder.decode(bytes);
    } catch {
      return undefined;
    }
  };
  return {
    decode,
    encode(text) {
      const table = reverseTables.get(decoder.encoding) ?? reverseTable(new TextDecoder(decoder.encoding));
      reverseTables.set(decoder.encoding, table);
      const sequences = Array.from(text, (char) => table.get(char));
      return sequences.every((sequence) => sequence !== undefined)
        ? Uint8Array.from(sequences.flat())
        : undefined;
    },
  };
}

function reverseTable(decoder: TextDecoder): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const learn = (...sequence: number[]): boolean => {
    const char = decoder.decode(Uint8Array.from(sequence));
    if (char.includes('\ufffd')) return false;
    if (!table.has(char)) table.set(char, sequence);
    return true;
  };
  for (let first = 0; first < 256; first++) {
    if (!learn(first)) for (let second = 0x40; second < 256; second++) learn(first, second);
  }
  return table;
}
