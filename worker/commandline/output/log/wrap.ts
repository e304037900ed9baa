import { displayWidth } from '../../../primitives/width.ts';

export interface Wrapping {
  /** 0 only indents. */
  readonly width: number;
  readonly firstIndent: number;
  readonly laterIndent: number;
}

/** Fills lines as git does. A line is joined to the one before it if it starts with a letter or a digit. */
export function wrapText(text: string, { width, firstIndent, laterIndent }: Wrapping): string {
  let indent = firstIndent;
  const startLine = (): string => {
    const spaces = ' '.repeat(indent);
    indent = laterIndent;
    return spaces;
  };
  if (width <= 0) return text.replace(/[^\n]*\n|[^\n]+/g, (line) => startLine() + line);

  const fill = (run: string): string => {
    const [first = '', ...words] = run.split(/(?=[ \t\r\n])/);
    let filled = '';
    let line = startLine() + first;
    for (const word of words) {
      const longer = line + word.replace('\n', ' ');
      if (displayWidth(expandTabs(longer, 8)) <= width) {
        line = longer;
      } else {
        // Git leaves the space that it put in the place of a newline.
        filled += `${line}${word.startsWith('\n') ? ' ' : ''}\n`;
        line = startLine() + word.slice(1);
      }
    }
    return filled + line;
  };
  const parts = text.split(/\n(?![A-Za-z0-9])(\s?)/);
  return parts
    .map((part, at) => {
      const isBreak = at % 2 === 1;
      if (isBreak) return part === '\n' ? '\n\n' : '\n';
      return part === '' && at === parts.length - 1 ? '' : fill(part);
    })
    .join('');
}

export function expandTabs(line: string, tabWidth: number): string {
  return tabWidth <= 0
    ? line
    : line.replace(
        /([^\t]*)\t/g,
        (_, text: string) => text + ' '.repeat(tabWidth - (displayWidth(text) % tabWidth)),
      );
}
