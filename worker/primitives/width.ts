import { encodeText } from './text.ts';

const INVISIBLE = /\x1b\[[\d;]*m|[\p{Cc}\p{Mn}\p{Me}\p{Cf}]/gu;
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/gu;

/** How many columns of a terminal a text takes. Colours take none, and text that is not UTF-8 one a byte. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  if (!text.isWellFormed()) return encodeText(text).length;
  const visible = text.replace(INVISIBLE, '');
  return [...visible].length + (visible.match(WIDE)?.length ?? 0);
}

/** Fills a text with spaces up to a width. */
export function align(text: string, width: number, side: 'left' | 'middle' | 'right' = 'left'): string {
  const room = Math.max(width - displayWidth(text), 0);
  const before = { left: 0, middle: Math.floor(room / 2), right: room }[side];
  return ' '.repeat(before) + text + ' '.repeat(room - before);
}
