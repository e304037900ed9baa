import type { Cli } from '../cli.ts';
import { wantsColor } from '../output/color.ts';
import { HELP_FOR_MANY, HELP_FOR_ONE, interactivePainter, readPicks, type MenuSlot } from './menu.ts';

const LONGEST_PREFIX = 4;
const COMMANDS_PER_ROW = 4;

export interface Question {
  readonly header: string;
  readonly prompt: string;
  readonly names: readonly string[];
  /** What stands before a name. */
  readonly details?: (at: number) => string;
  /** Whether one answer settles it. Otherwise items are selected until an empty line. */
  readonly once?: boolean;
}

/** The numbered lists of `add --interactive`, and the choices among them. */
export class Chooser {
  readonly paint: (slot: MenuSlot, text: string) => string;
  private readonly hasColor: boolean;

  constructor(private readonly cli: Cli) {
    this.paint = interactivePainter(cli);
    this.hasColor = wantsColor(cli, 'interactive');
  }

  /** The position of the chosen command. Undefined at the end of input. */
  async command(names: readonly string[]): Promise<number | undefined> {
    const cells = names.map((name, at) => `${numbered(at)}${this.highlighted(name, names)}`);
    for (;;) {
      this.cli.out(this.paint('header', '*** Commands ***'));
      for (let at = 0; at < cells.length; at += COMMANDS_PER_ROW)
        this.cli.out(` ${cells.slice(at, at + COMMANDS_PER_ROW).join('\t ')}`);
      const answer = await this.ask('What now', '> ');
      if (answer === undefined) return undefined;
      const [first, second] = this.positionsIn(answer, names, HELP_FOR_ONE);
      if (second !== undefined) this.cli.err(this.paint('error', `Huh (${answer})?`));
      else if (first !== undefined) return first.at;
    }
  }

  /** The chosen items' positions. */
  async items({ header, prompt, names, details, once }: Question): Promise<number[]> {
    const selected = names.map(() => false);
    for (;;) {
      this.cli.out(this.paint('header', header));
      names.forEach((name, at) =>
        this.cli.out(
          `${selected[at] ? '*' : ' '}${numbered(at)}${details?.(at) ?? ''}${this.highlighted(name, names)}`,
        ),
      );
      const answer = await this.ask(prompt, '>> ');
      if (!answer) break;
      for (const { at, selects } of this.positionsIn(answer, names, HELP_FOR_MANY)) selected[at] = selects;
      if (answer === '*' || (once && selected.includes(true))) break;
    }
    return [...names.keys()].filter((at) => selected[at]);
  }

  private positionsIn(
    answer: string,
    names: readonly string[],
    help: readonly string[],
  ): { at: number; selects: boolean }[] {
    if (answer === '?') {
      for (const line of help) this.cli.out(this.paint('help', line));
      return [];
    }
    const picks = readPicks(answer, names);
    const senseless = picks.findIndex(({ positions }) => positions.length === 0);
    if (senseless >= 0) this.cli.err(this.paint('error', `Huh (${picks[senseless]?.word})?`));
    const understood = senseless < 0 ? picks : picks.slice(0, senseless);
    return understood.flatMap(({ positions, selects }) => positions.map((at) => ({ at, selects })));
  }

  private async ask(prompt: string, arrow: string): Promise<string | undefined> {
    const { cli } = this;
    cli.write(this.paint('prompt', prompt) + arrow);
    const answer = await cli.terminal.readLine();
    if (answer === undefined) cli.out('');
    return answer?.trim();
  }

  /** Marks the shortest start of a name that chooses it. */
  private highlighted(name: string, names: readonly string[]): string {
    for (let length = 1; length <= Math.min(name.length, LONGEST_PREFIX); length++) {
      const start = name.slice(0, length);
      // Such a start would be read as a number, a range or several words, or is hard to type.
      if (/^[\d-]|^[*?]$|[\s,]|[^\0-\x7f]/.test(start)) break;
      if (names.some((other) => other !== name && other.startsWith(start))) continue;
      return (this.hasColor ? this.paint('prompt', start) : `[${start}]`) + name.slice(length);
    }
    return name;
  }
}

export function numbered(at: number): string {
  return `${String(at + 1).padStart(2)}: `;
}
