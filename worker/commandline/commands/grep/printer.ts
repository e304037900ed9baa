import type { GrepFile, GrepLine, SearchOptions } from '../../../commands/grep/options.ts';
import { encodeText } from '../../../primitives/text.ts';
import type { Cli } from '../../cli.ts';
import { RESET, slotColor, wantsColor } from '../../output/color.ts';
import type { Values } from '../../table.ts';
import type { options } from './options.ts';

type Slot =
  | 'filename'
  | 'lineNumber'
  | 'column'
  | 'separator'
  | 'selected'
  | 'context'
  | 'function'
  | 'matchSelected'
  | 'matchContext';

/** Prints what a search has found, file by file. */
export class GrepPrinter {
  private readonly colors: Readonly<Record<Slot, string>> | undefined;
  private readonly showsNumber: boolean;
  private readonly showsColumn: boolean;
  private readonly showsFullName: boolean;
  private hasPrintedLines = false;

  constructor(
    private readonly cli: Cli,
    private readonly given: Values<typeof options>,
    private readonly search: SearchOptions,
  ) {
    this.colors = wantsColor(cli, 'grep', given.color) ? paletteOf(cli) : undefined;
    this.showsNumber = given.lineNumber ?? cli.config.bool('grep.lineNumber') ?? false;
    this.showsColumn = given.column ?? cli.config.bool('grep.column') ?? false;
    this.showsFullName = given.fullName ?? cli.config.bool('grep.fullName') ?? false;
  }

  print(file: GrepFile): void {
    const { cli, given } = this;
    const { report } = this.search;
    const name = this.paint('filename', this.nameOf(file));
    if (report === 'counts')
      cli.out(`${given.filename === false ? '' : name + this.separator(':')}${file.count}`);
    else if (report !== 'lines') cli.write(name + (given.null ? '\0' : '\n'));
    else if (file.binary) cli.out(`Binary file ${name} matches`);
    else cli.write(this.linesOf(file, name));
  }

  private linesOf({ lines }: GrepFile, name: string): string {
    const { given, search } = this;
    const hasContext = search.before || search.after || search.functionContext;
    const gap = hasContext ? `${this.paint('separator', '--')}\n` : '';
    let text = '';
    if (this.hasPrintedLines) text += given.break ? '\n' : gap;
    this.hasPrintedLines = true;
    if (given.heading) text += `${name}\n`;
    let previous: number | undefined;
    for (const line of lines) {
      if (previous !== undefined && line.number > previous + 1) text += gap;
      previous = line.number;
      text += given.onlyMatching && !search.invert ? this.matchesOf(line, name) : this.wholeLine(line, name);
    }
    return text;
  }

  private matchesOf(line: GrepLine, name: string): string {
    const slot = line.isContext ? 'matchContext' : 'matchSelected';
    return line.ranges
      .filter(({ start, end }) => end > start)
      .map(
        ({ start, end }) =>
          `${this.margin(line, name, start)}${this.paint(slot, line.text.slice(start, end))}\n`,
      )
      .join('');
  }

  private wholeLine(line: GrepLine, name: string): string {
    const { slot: plain } = roleOf(line);
    const match = line.isContext ? 'matchContext' : 'matchSelected';
    let text = this.margin(line, name, line.ranges[0]?.start ?? 0);
    let at = 0;
    for (const { start, end } of line.ranges) {
      text += this.paint(plain, line.text.slice(at, start)) + this.paint(match, line.text.slice(start, end));
      at = end;
    }
    return `${text}${this.paint(plain, line.text.slice(at))}\n`;
  }

  /** What stands before a line's text. Its column is counted in bytes. */
  private margin(line: GrepLine, name: string, offset: number): string {
    const { number, text, isContext } = line;
    const fields = [];
    if (this.given.filename !== false && !this.given.heading) fields.push(name);
    if (this.showsNumber) fields.push(this.paint('lineNumber', String(number)));
    if (this.showsColumn && !isContext)
      fields.push(this.paint('column', String(encodeText(text.slice(0, offset)).length + 1)));
    return fields.map((field) => field + this.separator(roleOf(line).sign)).join('');
  }

  private nameOf({ path, revision }: GrepFile): string {
    if (path === '') return revision ?? '';
    const shown = this.showsFullName ? path : this.cli.relative(path);
    return (revision === undefined ? '' : `${revision}:`) + (this.given.null ? shown : this.cli.quote(shown));
  }

  private separator(sign: string): string {
    return this.given.null ? '\0' : this.paint('separator', sign);
  }

  private paint(slot: Slot, text: string): string {
    const color = this.colors?.[slot];
    return color && text !== '' ? color + text + RESET : text;
  }
}

/** The colour of a line's text, and the sign between the fields before it. */
function roleOf({ isContext, isFunction }: GrepLine): { slot: Slot; sign: string } {
  if (isFunction) return { slot: 'function', sign: '=' };
  return isContext ? { slot: 'context', sign: '-' } : { slot: 'selected', sign: ':' };
}

function paletteOf(cli: Cli): Record<Slot, string> {
  const color = (slot: string, fallback = ''): string => slotColor(cli, `color.grep.${slot}`, fallback);
  const match = cli.config.text('color.grep.match') ?? 'bold red';
  return {
    filename: color('filename', 'magenta'),
    lineNumber: color('lineNumber', 'green'),
    column: color('column', 'green'),
    separator: color('separator', 'cyan'),
    selected: color('selected'),
    context: color('context'),
    function: color('function'),
    matchSelected: color('matchSelected', match),
    matchContext: color('matchContext', match),
  };
}
