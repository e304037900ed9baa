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
    const color = colorCode(word.toLowerCase(), colors.length === 0 ? 30 : 40);
    const attribute = ATTRIBUTES.get(word.replace(/^no-?/, ''));
    if (word.toLowerCase() === 'reset') reset = true;
    else if (color !== undefined && colors.length < 2) colors.push(color);
    // One code turns off both bold and dim.
    else if (attribute !== undefined)
      attributes.add(word.startsWith('no') ? Math.max(attribute, 2) + 20 : attribute);
    else return undefined;
  }
  const codes = [...(reset ? [''] : []), ...[...attributes].sort((a, b) => a - b), ...colors.filter(Boolean)];
  return codes.length === 0 ? '' : `\x1b[${codes.join(';')}m`;
}

/** `base` is 30 for the foreground and 40 for the background. `normal` has the empty code. */
function colorCode(word: string, base: number): string | undefined {
  if (word === 'normal' || word === '-1') return '';
  if (word === 'default') return String(base + 9);
  if (/^#[0-9a-f]{6}$/.test(word)) {
    return [base + 8, 2, ...[1, 3, 5].map((at) => parseInt(word.slice(at, at + 2), 16))].join(';');
  }
  const named = COLORS.indexOf(word.replace(/^bright/, ''));
  if (named < 0 && !/^\d+$/.test(word)) return undefined;
  const brightness = word.startsWith('bright') ? 8 : 0;
  const number = named >= 0 ? named + brightness : Number(word);
  if (number < 16) return String(number < 8 ? base + number : base + 52 + number);
  return number < 256 ? `${base + 8};5;${number}` : undefined;
}
