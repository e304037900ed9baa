/** Control characters but tab and newline, the marks that reorder text, and bytes that were not UTF-8. */
const INVISIBLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\udc80-\udcff]/gu;

function spelledOut(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x80) return `^${String.fromCharCode(code ^ 0x40)}`;
  const hex = code.toString(16).toUpperCase();
  return code >= 0xdc80 ? `<${hex.slice(2)}>` : `<U+${hex.padStart(4, '0')}>`;
}

/** A text with its control characters spelled out, as `^[` for escape. Tabs and newlines stay. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, spelledOut);
}

/** The same for a name or a subject, in which a newline is spelled out too. */
export function visibleLine(text: string): string {
  return visible(text).replace(/[\t\n]/g, spelledOut);
}

export function shortId(oid: string): string {
  return oid.slice(0, 7);
}

/** `1 commit`, `2 commits`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), 4);
  return `${(bytes / 1000 ** power).toFixed(1)} ${' kMGT'[power]}B`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
