const NUL = 0;
const LF = 10;
export const CR = 13;
/** DOS ended text files with it. */
const CTRL_Z = 26;
const SPACE = 32;
const DELETE = 127;

/** The control characters that are at home in text. */
const USUAL_CONTROLS = Array.from('\b\t\n\f\r\x1b', (char) => char.charCodeAt(0));
/** Text has at least this many characters for each other control character. */
const CHARACTERS_PER_ODDITY = 128;

/** What git counts in a file to tell text from binary, and which line endings it has. */
export interface LineEndings {
  readonly crlf: number;
  readonly loneLf: number;
  /** A NUL, a CR without LF, or more than one control character in 128. */
  readonly binary: boolean;
}

export function countLineEndings(bytes: Uint8Array): LineEndings {
  const { counts, total, crlf } = countControls(bytes);
  const countOf = (byte: number): number => counts[byte] ?? 0;
  const unusual = USUAL_CONTROLS.reduce((left, byte) => left - countOf(byte), total);
  const oddities = bytes.at(-1) === CTRL_Z ? unusual - 1 : unusual;
  const characters = bytes.length - unusual - countOf(CR) - countOf(LF);
  const binary = countOf(NUL) > 0 || countOf(CR) > crlf || oddities * CHARACTERS_PER_ODDITY > characters;
  return { crlf, loneLf: countOf(LF) - crlf, binary };
}

/** How often each control character occurs, how many there are in all, and how many LFs follow a CR. */
function countControls(bytes: Uint8Array): { counts: number[]; total: number; crlf: number } {
  const counts = new Array<number>(DELETE + 1).fill(0);
  let total = 0;
  let crlf = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte >= SPACE && byte !== DELETE) continue;
    counts[byte] = (counts[byte] ?? 0) + 1;
    total++;
    if (byte === LF && at > 0 && bytes[at - 1] === CR) crlf++;
  }
  return { counts, total, crlf };
}

export function lfToCrlf(bytes: Uint8Array, { loneLf }: LineEndings): Uint8Array {
  const converted = new Uint8Array(bytes.length + loneLf);
  for (let from = 0, to = 0; from < bytes.length; from++) {
    const byte = bytes[from] ?? 0;
    if (byte === LF && (from === 0 || bytes[from - 1] !== CR)) converted[to++] = CR;
    converted[to++] = byte;
  }
  return converted;
}

export function crlfToLf(bytes: Uint8Array, { crlf }: LineEndings): Uint8Array {
  const converted = new Uint8Array(bytes.length - crlf);
  for (let from = 0, to = 0; from < bytes.length; from++) {
    const byte = bytes[from] ?? 0;
    if (byte !== CR || bytes[from + 1] !== LF) converted[to++] = byte;
  }
  return converted;
}
