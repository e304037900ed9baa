import { STAGING } from '../../checkout/hunks/mode.ts';
import {
  listAddable,
  listChangedPaths,
  stageChosenHunks,
  stageWholeFiles,
  unstageWholeFiles,
  type ChangedPath,
  type CountedChange,
} from '../../commands/add/by-hand.ts';
import { counted } from '../../primitives/text.ts';
import type { Index } from '../../repository/index/index.ts';
import { parsePathspec, type Pathspec } from '../../repository/pathspec/pathspec.ts';
import type { Cli } from '../cli.ts';
import { formatDiff } from '../output/diff.ts';
import { chooseHunks } from './patch/patch-mode.ts';
import { Chooser, numbered } from './chooser.ts';

const COMMANDS = ['status', 'update', 'revert', 'add untracked', 'patch', 'diff', 'quit', 'help'] as const;
const HELP = [
  'To look:',
  '  status         count the staged and unstaged lines of each changed file',
  '  diff           show what is staged',
  'To choose what the next commit holds:',
  '  update         stage whole files',
  '  patch          stage parts of files, hunk by hunk',
  '  add untracked  stage files that are new',
  '  revert         unstage files; your edits stay in them',
  'No command here changes a file in the work tree. To leave, type quit.',
];
const HEADER = `     ${columns('staged', 'unstaged')}path`;

/** Asks about each unstaged hunk, and puts the chosen ones into `index`. */
export async function stageHunks(cli: Cli, index: Index, paths: readonly string[]): Promise<void> {
  const choices = await chooseHunks(cli, index, STAGING, paths);
  stageChosenHunks(cli.repo, index, choices);
}

/**
 * The menu of `add --interactive`. It works on `index`, and calls `changed` after each command that may change
 * it.
 */
export async function stageByMenu(
  cli: Cli,
  index: Index,
  paths: readonly string[],
  changed?: () => void,
): Promise<void> {
  const menu = new Menu(cli, index, parsePathspec(cli.repo, paths));
  await menu.run('status');
  for (let command = await menu.next(); command !== 'quit'; command = await menu.next()) {
    await menu.run(command);
    if (!['status', 'diff', 'help'].includes(command)) changed?.();
  }
  cli.out('Bye.');
}

class Menu {
  private readonly chooser: Chooser;

  constructor(
    private readonly cli: Cli,
    private readonly index: Index,
    private readonly pathspec: Pathspec,
  ) {
    this.chooser = new Chooser(cli);
  }

  async next(): Promise<(typeof COMMANDS)[number]> {
    const position = await this.chooser.command(COMMANDS);
    return position === undefined ? 'quit' : (COMMANDS[position] ?? 'quit');
  }

  async run(command: Exclude<(typeof COMMANDS)[number], 'quit'>): Promise<void> {
    if (command === 'help') return HELP.forEach((line) => this.cli.out(this.chooser.paint('help', line)));
    const changed = await listChangedPaths(this.cli.repo, this.index, this.pathspec);
    const staged = changed.filter((it) => it.staged);
    const unstaged = changed.filter((it) => it.unstaged);
    if (command === 'patch') return this.patch(unstaged);
    if (command === 'status') this.status(changed);
    else if (command === 'update') await this.update(unstaged);
    else if (command === 'revert') await this.revert(staged);
    else if (command === 'diff') await this.diff(staged);
    else await this.addUntracked();
    this.cli.out('');
  }

  private status(changed: readonly ChangedPath[]): void {
    if (changed.length > 0) this.cli.out(this.chooser.paint('header', HEADER));
    changed.forEach((it, at) => this.cli.out(` ${numbered(at)}${countsOf(it)}${it.path}`));
  }

  private async update(changed: readonly ChangedPath[]): Promise<void> {
    const paths = (await this.choose('Update', changed)).map(({ path }) => path);
    stageWholeFiles(this.cli.repo, this.index, paths);
    this.report('updated', paths.length);
  }

  private async revert(changed: readonly ChangedPath[]): Promise<void> {
    const chosen = await this.choose('Revert', changed);
    const untracked = unstageWholeFiles(this.cli.repo, this.index, chosen);
    for (const path of untracked) this.cli.out(`note: ${path} is untracked now.`);
    this.report('reverted', chosen.length);
  }

  private async addUntracked(): Promise<void> {
    const names = listAddable(this.cli.repo, this.index, this.pathspec);
    if (names.length === 0) return this.cli.out('No untracked files.');
    const chosen = await this.chooser.items({ header: HEADER, prompt: 'Add untracked', names });
    const paths = names.filter((_, at) => chosen.includes(at));
    stageWholeFiles(this.cli.repo, this.index, paths);
    this.report('added', paths.length);
  }

  private async patch(changed: readonly ChangedPath[]): Promise<void> {
    const { cli, index, chooser } = this;
    const unmerged = changed.filter(({ path }) => index.conflictAt(path));
    for (const { path } of unmerged) cli.err(chooser.paint('error', `ignoring unmerged: ${path}`));
    const texts = changed.filter((it) => !unmerged.includes(it) && !isBinary(it));
    if (texts.length === 0)
      return cli.err(changed.length > unmerged.length ? 'Only binary files changed.' : 'No changes.');
    const chosen = await this.choose('Patch update', texts);
    const pathspecs = chosen.map(({ path }) => `:(top,literal)${path}`);
    if (pathspecs.length > 0) await stageHunks(cli, index, pathspecs);
  }

  private async diff(changed: readonly ChangedPath[]): Promise<void> {
    const chosen = await this.choose('Review diff', changed, true);
    const pairs = chosen.flatMap(({ staged }) => staged?.pair ?? []);
    this.cli.write(await formatDiff(this.cli, pairs, { patch: true, mnemonic: 'ci' }));
  }

  private async choose(
    prompt: string,
    changed: readonly ChangedPath[],
    once = false,
  ): Promise<ChangedPath[]> {
    if (changed.length === 0) return [];
    const names = changed.map(({ path }) => path);
    const counts = changed.map(countsOf);
    const details = (at: number): string => counts[at] ?? '';
    const chosen = await this.chooser.items({ header: HEADER, prompt, names, details, once });
    return changed.filter((_, at) => chosen.includes(at));
  }

  private report(verb: string, count: number): void {
    if (count > 0) this.cli.out(`${verb} ${counted(count, 'path')}`);
  }
}

function isBinary({ staged, unstaged }: ChangedPath): boolean {
  return Boolean(staged?.tally?.binary || unstaged?.tally?.binary);
}

function countsOf({ staged, unstaged }: ChangedPath): string {
  return columns(countOf(staged) ?? 'unchanged', countOf(unstaged) ?? 'nothing');
}

function countOf(change: CountedChange | undefined): string | undefined {
  if (change?.tally === undefined) return undefined;
  const { binary, added, removed } = change.tally;
  return binary ? 'binary' : `+${added}/-${removed}`;
}

function columns(staged: string, unstaged: string): string {
  return `${staged.padStart(12)} ${unstaged.padStart(12)} `;
}
