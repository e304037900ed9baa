import { lastMatch, Pattern } from '../../repository/rules/patterns.ts';
import type { Cli } from '../cli.ts';
import { columnLayout, inColumns, type ColumnLayout } from '../output/columns.ts';
import { HELP_FOR_MANY, HELP_FOR_ONE, interactivePainter, readPicks, type MenuSlot } from './menu.ts';

const COMMANDS = ['clean', 'filter by pattern', 'select by numbers', 'ask each', 'quit', 'help'] as const;
const COMMAND_HELP = [
  'To shorten the list, deleting nothing yet:',
  '  filter by pattern  spare whatever matches patterns such as *.log',
  '  select by numbers  pick what is to go, and spare the rest',
  'To finish:',
  '  clean              delete everything on the list',
  '  ask each           go down the list, and delete what you say yes to',
  '  quit               leave, and delete nothing',
];

interface Item {
  readonly path: string;
  /** From the current directory. */
  readonly name: string;
  readonly quoted: string;
}

/** The menu of `clean -i`. It gives the paths that are to go. */
export async function chooseWhatToClean(cli: Cli, paths: readonly string[]): Promise<string[]> {
  const items = paths.map((path) => ({
    path,
    name: cli.relative(path),
    quoted: cli.quote(cli.relative(path)),
  }));
  const chosen = await new Dialogue(cli, items).run();
  return chosen.map(({ path }) => path);
}

class Dialogue {
  private readonly paint: (slot: MenuSlot, text: string) => string;
  private readonly listLayout: ColumnLayout | undefined;
  private readonly menuLayout: ColumnLayout | undefined;

  constructor(
    private readonly cli: Cli,
    private items: readonly Item[],
  ) {
    this.paint = interactivePainter(cli);
    this.listLayout = columnLayout(cli, 'clean', 'always');
    this.menuLayout = columnLayout(cli, 'clean', 'row nodense');
  }

  async run(): Promise<readonly Item[]> {
    while (this.items.length > 0) {
      this.say('header', [`Would remove the following item${this.items.length === 1 ? '' : 's'}:`]);
      this.showItems();
      const command = await this.chooseCommand();
      if (command === 'clean') return this.items;
      if (command === 'ask each') return this.askEach();
      if (command === 'quit') {
        this.cli.out('Bye.');
        return [];
      }
      if (command === 'help') this.say('help', COMMAND_HELP);
      else if (command === 'filter by pattern') await this.filterByPattern();
      else await this.selectByNumbers();
    }
    this.say('error', ['No more files to clean, exiting.']);
    return [];
  }

  private async chooseCommand(): Promise<(typeof COMMANDS)[number]> {
    const labels = COMMANDS.map(
      (name, at) => `  ${at + 1}: ${this.paint('prompt', name.charAt(0))}${name.slice(1)}`,
    );
    for (;;) {
      this.cli.out(this.paint('header', '*** Commands ***'));
      this.showColumns(labels, this.menuLayout);
      const answer = await this.ask('What now> ');
      if (answer === undefined) return 'quit';
      if (answer === '?') {
        this.say('help', HELP_FOR_ONE);
        continue;
      }
      const byInitial = COMMANDS.find((name) => name.charAt(0) === answer);
      const [first, ...others] = readPicks(answer, COMMANDS).flatMap((it) => it.positions);
      const command = byInitial ?? (others.length === 0 && first !== undefined ? COMMANDS[first] : undefined);
      if (command !== undefined) return command;
      if (answer !== '') this.say('error', [`Huh (${answer})?`]);
    }
  }

  private async filterByPattern(): Promise<void> {
    let changed = true;
    while (this.items.length > 0) {
      if (changed) this.showItems();
      const answer = await this.ask('Input ignore patterns>> ');
      if (answer === undefined) this.cli.out('');
      if (!answer) return;
      const patterns = answer.split(/ +/).map((text, at) => new Pattern(text, '', '', at + 1));
      const kept = this.items.filter(
        ({ name }) =>
          lastMatch(patterns, name.replace(/\/$/, ''), name.endsWith('/'), false)?.negated ?? true,
      );
      changed = kept.length < this.items.length;
      if (!changed) this.say('error', [`WARNING: Cannot find items matched by: ${answer}`]);
      this.items = kept;
    }
  }

  private async selectByNumbers(): Promise<void> {
    const names = this.items.map(({ name }) => name);
    const selected = names.map(() => false);
    for (;;) {
      const labels = names.map(
        (name, at) => `${selected[at] ? '*' : ' '}${String(at + 1).padStart(2)}: ${name}`,
      );
      this.showColumns(labels, this.menuLayout);
      const answer = await this.ask('Select items to delete>> ');
      if (answer === undefined) selected.fill(false);
      if (!answer) break;
      if (answer === '?') this.say('help', HELP_FOR_MANY);
      for (const { word, selects, positions } of answer === '?' ? [] : readPicks(answer, names)) {
        if (positions.length === 0) this.say('error', [`Huh (${word})?`]);
        for (const at of positions) selected[at] = selects;
      }
    }
    this.items = this.items.filter((_, at) => selected[at]);
  }

  private async askEach(): Promise<Item[]> {
    const confirmed: Item[] = [];
    for (const item of this.items) {
      this.cli.write(`Remove ${item.quoted} [y/N]? `);
      const answer = (await this.cli.terminal.readLine())?.trim().toLowerCase();
      if (answer === undefined) {
        this.cli.out('');
        break;
      }
      if (answer !== '' && 'yes'.startsWith(answer)) confirmed.push(item);
    }
    return confirmed;
  }

  private showItems(): void {
    this.showColumns(
      this.items.map(({ quoted }) => quoted),
      this.listLayout,
    );
  }

  private showColumns(cells: readonly string[], layout: ColumnLayout | undefined): void {
    for (const line of inColumns(cells, layout, 2, '  ')) this.cli.out(line);
  }

  private say(slot: MenuSlot, lines: readonly string[]): void {
    this.cli.write(this.paint(slot, `${lines.join('\n')}\n`));
  }

  private async ask(prompt: string): Promise<string | undefined> {
    this.cli.write(this.paint('prompt', prompt));
    return (await this.cli.terminal.readLine())?.trim();
  }
}
