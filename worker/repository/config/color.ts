// The numbers are those of a terminal's "select graphic rendition" codes.
const FOREGROUND = 30;
const BACKGROUND = 40;
// These are added to either of those.
const EXTENDED_COLOR = 8;
const DEFAULT_COLOR = 9;
const BRIGHT = 60;

const COLORS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const ATTRIBUTES = new Map(
  Object.entries({ bold: 1, dim: 2, italic: 3, ul: 4, blink: 5, reverse: 7, strike: 9 }),
);

/** The escape sequence for a colour in git's words, such as `bold red #ffffff`. Undefined if it is none. */
export function parseColor(text: string): string | undefined {
  const attributes = new Set<number>();
  const colors: string[] = [];
  let reset = false;
  for (const word of text.match(/\S+/g) ?? []) {
    const color = colorCode(word.toLowerCase(), colors.length === 0 ? FOREGROUND : BACKGROUND);
    const attribute = ATTRIBUTES.get(word.replace(/^no-?/, ''));
    if (word.toLowerCase() === 'reset') reset = true;
    else if (color !== undefined && colors.length < 2) colors.push(color);
    else if (attribute !== undefined) attributes.add(word.startsWith('no') ? offCode(attribute) : attribute);
    else return undefined;
  }
  const codes = [...(reset ? [''] : []), ...[...attributes].sort((a, b) => a - b), ...colors.filter(Boolean)];
  return codes.length === 0 ? '' : `\x1b[${codes.join(';')}m`;
}

/** The code that turns an attribute off is 20 higher, except that bold shares dim's. */
function offCode(attribute: number): number {
  return Math.max(attribute, 2) + 20;
}

/** The code of one colour. `base` is `FOREGROUND` or `BACKGROUND`. `normal` has the empty code. */
function colorCode(word: string, base: number): string | undefined {
  if (word === 'normal' || word === '-1') return '';
  if (word === 'default') return String(base + DEFAULT_COLOR);
  if (/^#[0-9a-f]{6}$/.test(word)) {
    const redGreenBlue = [1, 3, 5].map((at) => parseInt(word.slice(at, at + 2), 16));
    return `${base + EXTENDED_COLOR};2;${redGreenBlue.join(';')}`;
  }
  const named = COLORS.indexOf(word.replace(/^bright/, ''));
  if (named < 0 && !/^\d+$/.test(word)) return undefined;
  const brightness = word.startsWith('bright') ? 8 : 0;
  const number = named >= 0 ? named + brightness : Number(word);
  // The palette starts with the eight named colours, and then their bright forms.
  if (number < 8) return String(base + number);
  if (number < 16) return String(base + BRIGHT + (number - 8));
  return number < 256 ? `${base + EXTENDED_COLOR};5;${number}` : undefined;
}
