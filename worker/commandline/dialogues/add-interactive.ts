import { STAGING } from '../../checkout/hunks/mode.ts';
import { planHunks } from '../../checkout/hunks/plan.ts';
import { applyChanges } from '../../checkout/writer.ts';
import { compareIndexToWorkTree, compareTreeToIndex } from '../../diff/compare.ts';
import { Differ } from '../../diff/differ.ts';
import type { FilePair } from '../../diff/pairs.ts';
import { compareText, counted } from '../../primitives/text.ts';
import type { Index } from '../../repository/index/index.ts';
import { parsePathspec, type Pathspec } from '../../repository/pathspec/pathspec.ts';
import { listUntracked } from '../../repository/work-tree/untracked.ts';
import { Stager } from '../../repository/work-tree/stager.ts';
import type { Cli } from '../cli.ts';
import { formatDiff } from '../output/diff.ts';
import { tallies } from '../output/diff/stat.ts';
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

/** A changed path, with its line counts as they are shown. */
interface Row {
  readonly path: string;
  readonly staged: FilePair | undefined;
  readonly unstaged: FilePair | undefined;
  readonly counts: string;
}

/** Asks about each unstaged hunk, and puts the chosen ones into `index`. */
export async function stageHunks(cli: Cli, index: Index, paths: readonly string[]): Promise<void> {
  const choices = await chooseHunks(cli, index, STAGING, paths);
  applyChanges(cli.repo, index, planHunks(cli.repo, index, STAGING, choices));
}

/** The menu of `add --interactive`. It works on `index`, and calls `changed` after each command that may have. */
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
    return COMMANDS[(await this.chooser.command(COMMANDS)) ?? -1] ?? 'quit';
  }

  async run(command: Exclude<(typeof COMMANDS)[number], 'quit'>): Promise<void> {
    if (command === 'help') return HELP.forEach((line) => this.cli.out(this.chooser.paint('help', line)));
    const rows = await this.rows();
    if (command === 'patch') return this.patch(rows.filter((row) => row.unstaged));
    if (command === 'status') this.status(rows);
    else if (command === 'update')
      this.stage(
        'updated',
        await this.choose(
          'Update',
          rows.filter((row) => row.unstaged),
        ),
      );
    else if (command === 'revert')
      this.revert(
        await this.choose(
          'Revert',
          rows.filter((row) => row.staged),
        ),
      );
    else if (command === 'diff')
      await this.diff(
        await this.choose(
          'Review diff',
          rows.filter((row) => row.staged),
          true,
        ),
      );
    else await this.addUntracked();
    this.cli.out('');
  }

  private status(rows: readonly Row[]): void {
    if (rows.length > 0) this.cli.out(this.chooser.paint('header', HEADER));
    rows.forEach(({ counts, path }, at) => this.cli.out(` ${numbered(at)}${counts}${path}`));
  }

  private stage(verb: string, chosen: readonly { path: string }[]): void {
    const stager = new Stager(this.cli.repo, this.index);
    for (const { path } of chosen) stager.update(path);
    if (chosen.length > 0) this.cli.out(`${verb} ${counted(chosen.length, 'path')}`);
  }

  private revert(chosen: readonly Row[]): void {
    const { cli, index } = this;
    applyChanges(
      cli.repo,
      index,
      chosen.map(({ path, staged }) => ({ path, index: staged?.before ?? 'remove' })),
    );
    for (const { path } of chosen) if (!index.has(path)) cli.out(`note: ${path} is untracked now.`);
    if (chosen.length > 0) cli.out(`reverted ${counted(chosen.length, 'path')}`);
  }

  private async addUntracked(): Promise<void> {
    const names = listUntracked(this.cli.repo, this.index, { filter: this.pathspec }).untracked;
    if (names.length === 0) return this.cli.out('No untracked files.');
    const chosen = await this.chooser.items({ header: HEADER, prompt: 'Add untracked', names });
    this.stage(
      'added',
      names.filter((_, at) => chosen.includes(at)).map((name) => ({ path: name.replace(/\/$/, '') })),
    );
  }

  private async patch(rows: readonly Row[]): Promise<void> {
    const { cli, index, chooser } = this;
    const unmerged = rows.filter(({ path }) => index.conflictAt(path));
    for (const { path } of unmerged) cli.err(chooser.paint('error', `ignoring unmerged: ${path}`));
    const texts = rows.filter((row) => !unmerged.includes(row) && !row.counts.includes('binary'));
    if (texts.length === 0)
      return cli.err(rows.length > unmerged.length ? 'Only binary files changed.' : 'No changes.');
    const chosen = await this.choose('Patch update', texts);
    if (chosen.length > 0)
      await stageHunks(
        cli,
        index,
        chosen.map(({ path }) => `:(top,literal)${path}`),
      );
  }

  private async diff(chosen: readonly Row[]): Promise<void> {
    const pairs = chosen.flatMap((row) => row.staged ?? []);
    this.cli.write(await formatDiff(this.cli, pairs, { patch: true, mnemonic: 'ci' }));
  }

  private async choose(prompt: string, rows: readonly Row[], once = false): Promise<Row[]> {
    if (rows.length === 0) return [];
    const details = (at: number): string => rows[at]?.counts ?? '';
    const chosen = await this.chooser.items({
      header: HEADER,
      prompt,
      names: rows.map(({ path }) => path),
      details,
      once,
    });
    return rows.filter((_, at) => chosen.includes(at));
  }

  private async rows(): Promise<Row[]> {
    const { repo } = this.cli;
    const options = { index: this.index, paths: this.pathspec, ignoreSubmodules: 'dirty' } as const;
    const byPath = (pairs: FilePair[]): Map<string, FilePair> =>
      new Map(pairs.map((pair) => [pair.path, pair]));
    const staged = byPath(compareTreeToIndex(repo, repo.objects.treeOf(repo.refs.resolve('HEAD')), options));
    const unstaged = byPath(compareIndexToWorkTree(repo, options));
    const differ = new Differ(repo, {});
    await differ.prepare([...staged.values(), ...unstaged.values()]);
    const count = (pair: FilePair | undefined, absent: string): string => {
      const [tally] = pair === undefined ? [] : tallies(differ, [pair]);
      if (tally === undefined) return absent;
      return tally.binary ? 'binary' : `+${tally.added}/-${tally.removed}`;
    };
    return [...new Set([...staged.keys(), ...unstaged.keys()])].sort(compareText).map((path) => ({
      path,
      staged: staged.get(path),
      unstaged: unstaged.get(path),
      counts: columns(count(staged.get(path), 'unchanged'), count(unstaged.get(path), 'nothing')),
    }));
  }
}

function columns(staged: string, unstaged: string): string {
  return `${staged.padStart(12)} ${unstaged.padStart(12)} `;
}
