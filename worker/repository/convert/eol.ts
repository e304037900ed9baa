const CR = 13;
const LF = 10;

/** What git counts in a file to tell text from binary, and which line endings it has. */
export interface LineEndings {
  readonly crlf: number;
  readonly loneLf: number;
  /** A NUL, a CR without LF, or more than one control character in 128. */
  readonly binary: boolean;
}

export function countLineEndings(bytes: Uint8Array): LineEndings {
  let crlf = 0;
  let loneLf = 0;
  let controls = 0;
  let binary = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte >= 32 && byte !== 127) continue;
    if (byte === LF) loneLf++;
    else if (byte === CR && bytes[at + 1] === LF) {
      crlf++;
      at++;
    } else if (byte === CR || byte === 0) binary = true;
    // Backspace, tab, form feed and escape occur in text.
    else if (byte !== 8 && byte !== 9 && byte !== 12 && byte !== 27) controls++;
  }
  const printable = bytes.length - controls - loneLf - 2 * crlf;
  // DOS ended text files with Ctrl-Z.
  if (bytes.at(-1) === 26) controls--;
  return { crlf, loneLf, binary: binary || printable >> 7 < controls };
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
