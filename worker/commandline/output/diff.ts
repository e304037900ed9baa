import type { CombinedFile } from '../../diff/combined.ts';
import { configuredText, Differ } from '../../diff/differ.ts';
import { expectPairs } from '../../diff/expected.ts';
import type { FilePair } from '../../diff/pairs.ts';
import { tallies } from '../../diff/tallies.ts';
import { Mode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';
import { wantsColor } from './color.ts';
import { checkText } from './diff/check.ts';
import { combinedListLine, combinedPatch, type CombinedFormat } from './diff/combined.ts';
import { dirstatText } from './diff/dirstat.ts';
import { diffPalette, type DiffFormat, type DiffStyle } from './diff/format.ts';
import { listLine, summaryLines } from './diff/lists.ts';
import { patchText } from './diff/patch.ts';
import { numstatText, shortstatText } from './diff/stat.ts';
import { statText } from './diff/stat-table.ts';

export type { DiffFormat } from './diff/format.ts';

/** Git's text for some pairs. It loads libgit2 if two texts must be compared, so call it before printing. */
export async function formatDiff(cli: Cli, pairs: readonly FilePair[], format: DiffFormat): Promise<string> {
  const printer = new DiffPrinter(cli, format);
  await printer.prepare(pairs);
  return printer.text(pairs);
}

/** Writes many diffs in one format. */
export class DiffPrinter {
  readonly style: DiffStyle;
  readonly differ: Differ;
  private hasChanges = false;
  private hasComplaints = false;

  constructor(cli: Cli, format: DiffFormat) {
    const { config } = cli;
    const color = format.color ?? (!format.plumbing && wantsColor(cli, 'diff'));
    const graphWidth =
      format.statLayout?.graphWidth ?? (format.plumbing ? 0 : config.int('diff.statGraphWidth'));
    this.style = {
      ...format,
      cli,
      color,
      palette: diffPalette(cli, color),
      prefixes: prefixesOf(cli, format),
      statLayout: { ...format.statLayout, graphWidth },
    };
    const text = { ...(!format.plumbing && configuredText(config)), ...format.text };
    const skipsCommonEnd = text.context === 0 && !text.functionContext;
    this.differ = new Differ(cli.repoIfAny ?? cli.invocation, { ...text, skipsCommonEnd });
  }

  /** Gets ready for some pairs, or for any. */
  async prepare(pairs?: readonly FilePair[]): Promise<void> {
    const { patch, stat, numstat, shortstat, check, dirstat } = this.style;
    const readsLines = patch || stat || numstat || shortstat || check || dirstat !== undefined;
    if (readsLines || this.ignoresLines) await this.differ.prepare(pairs);
  }

  /** `indent` is the width of what will stand before each line. */
  text(listed: readonly FilePair[], indent = 0): string {
    const { style, differ } = this;
    if (listed.length === 0) return '';
    const pairs = listed.filter(({ before, after }) => (after ?? before)?.mode !== Mode.tree);
    expectPairs(differ.contents.repo, pairs);
    this.hasChanges ||= this.differsAtAll(listed);
    if (style.check) {
      const complaints = pairs.map((pair) => checkText(style, differ, pair)).join('');
      this.hasComplaints ||= complaints !== '';
      return complaints;
    }
    const list = style.list ? listed.map((pair) => listLine(style, pair)).join('') : '';
    const tables = this.tables(pairs, indent);
    const dirstat = style.dirstat === undefined ? '' : dirstatText(style, differ, pairs);
    const summary = style.summary ? listed.map((pair) => summaryLines(style, pair)).join('') : '';
    const head = list + tables + dirstat + summary;
    if (!style.patch) return head;
    return head + (list || summary || this.hasTables ? this.gap : '') + patchText(style, differ, pairs);
  }

  /** The combined diff of a merge. Its tables are those of `firstPairs`, the changes from its first parent. */
  combinedText(
    files: readonly CombinedFile[],
    format: CombinedFormat,
    firstPairs?: readonly FilePair[],
    indent = 0,
  ): string {
    const { style, differ } = this;
    expectPairs(differ.contents.repo, [...(firstPairs ?? []), ...files.flatMap(({ pairs }) => pairs)]);
    const summary = style.summary ? (firstPairs ?? []).map((pair) => summaryLines(style, pair)).join('') : '';
    const list = style.list ? files.map((file) => combinedListLine(style, file, format)).join('') : '';
    const head = this.tables(firstPairs ?? [], indent) + summary + list;
    if (!style.patch || files.length === 0) return head;
    const gap = style.list || (firstPairs && (style.summary || this.hasTables)) ? this.gap : '';
    return head + gap + files.map((file) => combinedPatch(style, differ, file, format)).join('');
  }

  /** Git's exit code: 2 if `--check` has complained, plus 1 under `--exit-code` if anything differed. */
  exitCode(countsChanges = false): number {
    return (this.hasComplaints ? 2 : 0) + (countsChanges && this.hasChanges ? 1 : 0);
  }

  private get ignoresLines(): boolean {
    return Boolean(this.differ.options.ignoreWhitespace ?? this.differ.options.ignoreLines);
  }

  private differsAtAll(pairs: readonly FilePair[]): boolean {
    if (!this.ignoresLines) return true;
    return pairs.some((pair) => {
      const { texts, hunks } = this.differ.patchOf(pair);
      return hunks.length > 0 || (texts.binary && pair.before?.oid !== pair.after?.oid);
    });
  }

  private get hasTables(): boolean {
    return Boolean(this.style.stat || this.style.numstat || this.style.shortstat);
  }

  private get gap(): string {
    return this.style.nul ? '\0' : '\n';
  }

  private tables(pairs: readonly FilePair[], indent: number): string {
    const { style } = this;
    const files = this.hasTables ? tallies(this.differ, pairs) : [];
    return (
      (style.numstat ? numstatText(style, files) : '') +
      (style.stat ? statText(style, files, indent + (style.indent ?? 0)) : '') +
      (style.shortstat ? shortstatText(files) : '')
    );
  }
}

function prefixesOf(
  { config }: Cli,
  { prefixes, mnemonic, plumbing, reversed }: DiffFormat,
): [string, string] {
  const letters = (!plumbing && config.bool('diff.mnemonicPrefix') && mnemonic) || 'ab';
  const usual = (side: 0 | 1): string =>
    !plumbing && config.bool('diff.noprefix') ? '' : `${letters[side]}/`;
  const from = prefixes?.[0] ?? usual(0);
  const to = prefixes?.[1] ?? usual(1);
  return reversed ? [to, from] : [from, to];
}
