import { CommitChanges } from '../../../commands/log/changes.ts';
import type { Follower } from '../../../commands/log/follow.ts';
import type { LineHistory } from '../../../commands/log/line-history.ts';
import { Walk } from '../../../history/walk.ts';
import type { Visit, WalkOptions } from '../../../history/walk-options.ts';
import { combinePairs } from '../../../diff/combined.ts';
import type { CompareOptions } from '../../../diff/compare.ts';
import { expectChangesOf } from '../../../diff/expected-history.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { inOrder } from '../../../diff/select.ts';
import { encodeText, splitLines } from '../../../primitives/text.ts';
import type { Commit } from '../../../repository/objects/commit.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Pacer } from '../../../repository/long-read.ts';
import type { Cli } from '../../cli.ts';
import { DiffPrinter } from '../diff.ts';
import { DiffOutput } from '../diff/output.ts';
import { notesText } from './notes.ts';
import { Facts, type Shown } from './facts.ts';
import { lineChangeText } from './line-changes.ts';
import { Page, shownOf } from './page.ts';
import { compilePretty } from './pretty.ts';
import type { LogSettings } from './settings.ts';

/** Which changes of each commit are shown. */
export interface LogScope extends Pick<CompareOptions, 'paths' | 'trees'> {
  readonly follower?: Follower | undefined;
  /** Whether a commit with no change to show is left out. */
  readonly needsChanges?: boolean;
  /** Prints the diffs alone. */
  readonly noHeaders?: boolean | undefined;
}

/** Prints commits with their diffs, for `log`, `show` and `diff-tree`. */
export class LogPrinter {
  readonly facts: Facts;
  readonly page: Page;
  readonly diffs: DiffPrinter;
  readonly changes: CommitChanges;
  /** Whether anything has been printed that the next thing must be set apart from. */
  hasShown = false;
  /** Under `-L`, what takes the place of the diffs. */
  lines: LineHistory | undefined;
  private readonly body: (shown: Shown, indent: number) => string;
  private readonly end: string;
  private isLineOpen = false;
  private visited = 0;
  private previous: Visit | undefined;

  constructor(
    cli: Cli,
    readonly settings: LogSettings,
    private readonly scope: LogScope,
  ) {
    const { values, pretty, diff, mailmap } = settings;
    const tabWidth = values.expandTabs === undefined ? undefined : Number(values.expandTabs);
    this.facts = new Facts(cli, settings.facts);
    this.page = new Page(cli, new DiffOutput(cli, values), values, diff.format.color ?? false);
    this.diffs = new DiffPrinter(cli, diff.format);
    this.changes = new CommitChanges(cli.repo, this.diffs.differ, {
      ...settings,
      compare: { ...diff.compare, paths: scope.paths, trees: scope.trees },
      selection: diff.selection,
      ownParents: values.fullDiff,
      follower: scope.follower,
    });
    this.body = pretty ? compilePretty(this.facts, pretty, { mailmap, tabWidth }) : () => '';
    this.end = values.null ? '\0' : '\n';
  }

  /** Call it before printing. */
  async prepare(): Promise<void> {
    const { diff, values } = this.settings;
    const readsLines = diff.selection.pickaxe?.kind === 'lines' || values.lines.length > 0;
    await (readsLines ? this.diffs.differ : this.diffs).prepare();
  }

  /** Tells a partial clone of the commits to come, so that their blobs are downloaded many at a time. */
  expectWalk(options: WalkOptions): void {
    const { repo } = this.facts;
    const { diff, merges } = this.settings;
    const { patch, stat, numstat, shortstat } = diff.format;
    if (!(patch || stat || numstat || shortstat || diff.selection.pickaxe)) return;
    const upcoming = (count: number): Commit[] => {
      const commits: Commit[] = [];
      let passed = 0;
      for (const { node } of new Walk(repo, options)) {
        if (++passed < this.visited) continue;
        if (merges !== 'off' || node.commit.parents.length < 2) commits.push(node.commit);
        if (commits.length === count) break;
      }
      return commits;
    };
    expectChangesOf(repo, upcoming, this.scope.paths);
  }

  printWalk(walk: Walk, pacer: Pacer): Promise<void> {
    return pacer.each(walk.steps(), (visit) => {
      this.visited++;
      this.page.advance(walk, visit);
      if (!this.print(visit)) walk.giveBack();
    });
  }

  /** False if the commit is left out, for want of a change that was asked for. */
  print(visit: Visit): boolean {
    const { diff } = this.settings;
    const {
      follower,
      needsChanges = follower !== undefined || Boolean(diff.selection.pickaxe || diff.selection.statuses),
    } = this.scope;
    const header = (from?: Oid): void => this.printHeader(visit, from);
    if ((diff.prints || needsChanges) && this.printChanges(visit, header)) return true;
    if (!needsChanges) header();
    return !needsChanges;
  }

  private printChanges(visit: Visit, header: (from?: Oid) => void): boolean {
    const { node } = visit;
    if (this.lines) {
      header();
      const changes = this.lines.changes.get(node.oid) ?? [];
      this.page.block(`\n${changes.map((change) => lineChangeText(this.diffs.style, change)).join('')}`);
      return true;
    }
    let isShown = false;
    for (const diff of this.changes.of(visit)) {
      header(diff.kind === 'plain' ? diff.parent : undefined);
      if (diff.kind === 'plain') this.printPlain(diff.pairs);
      else this.printCombined(diff.byParent);
      isShown = true;
    }
    return isShown;
  }

  private printPlain(pairs: readonly FilePair[]): void {
    const { stat, patch } = this.diffs.style;
    if (this.setsDiffApart && this.settings.pretty?.name !== 'oneline')
      this.page.block(stat && patch ? '---\n' : '\n');
    this.page.block(this.diffs.text(pairs, this.page.indent));
  }

  private printCombined(byParent: readonly FilePair[][]): void {
    const { merges, values, diff } = this.settings;
    const format = { dense: merges === 'dense-combined', allPaths: values.combinedAllPaths };
    const files = inOrder(combinePairs(byParent), diff.selection.order ?? []);
    if (this.setsDiffApart) this.page.block(this.end);
    this.page.block(this.diffs.combinedText(files, format, byParent[0], this.page.indent));
  }

  private get setsDiffApart(): boolean {
    const { diff, pretty } = this.settings;
    return diff.prints && pretty !== undefined && pretty.template !== '' && !this.scope.noHeaders;
  }

  private printHeader(visit: Visit, from: Oid | undefined): void {
    const { page, facts } = this;
    const { pretty, values } = this.settings;
    if (this.scope.noHeaders) return;
    if (pretty === undefined) return page.write(this.idLine(visit, undefined) + this.end);
    this.markBreak(visit);
    if (this.hasShown && !pretty.terminated) {
      if (!values.null && !this.isLineOpen) page.openSpacer();
      page.write(this.end);
    }
    this.hasShown = true;
    page.openCommit();

    const { node, step } = visit;
    const isMail = pretty.name === 'email' || pretty.name === 'mboxrd';
    if (isMail) this.writeLine(`From ${node.oid} Mon Sep 17 00:00:00 2001`);
    else if (pretty.name === 'oneline') page.write(`${this.idLine(visit, from)} `);
    else if (pretty.name !== 'template') this.writeLine(this.idLine(visit, from));
    if (step && pretty.name === 'oneline')
      return page.write(`${facts.selector(step)}: ${step.entry.message}\n`);
    if (step && pretty.name !== 'template' && !isMail) {
      this.writeLine(`Reflog: ${facts.selector(step)} (${step.entry.who.name} <${step.entry.who.email}>)`);
      this.writeLine(`Reflog message: ${step.entry.message}`);
    }
    if (this.settings.showsSignature) this.writeSignature(node.oid);

    const text =
      this.body(shownOf(visit), page.indent) +
      (pretty.name === 'template' ? '' : notesText(this.facts.notesOn(node.oid)));
    if (values.logSize) this.writeLine(`log size ${encodeText(text).length}`);
    this.isLineOpen = !text.endsWith('\n');
    page.finishCommit(text);
    if (!pretty.terminated || pretty.template === '') return;
    if (!this.isLineOpen) page.openSpacer();
    page.write(this.end);
  }

  private writeLine(line: string): void {
    this.page.write(`${line}\n`);
    this.page.openLine();
  }

  private writeSignature(oid: Oid): void {
    const { palette } = this.facts;
    const { valid, report } = this.facts.signatureOf(oid);
    const color = valid ? palette.frag : palette.whitespace;
    for (const line of splitLines(report)) this.writeLine(color + line + palette.reset);
  }

  private markBreak(visit: Visit): void {
    const { showLinearBreak } = this.settings.values;
    const { previous } = this;
    this.previous = visit;
    const { node } = visit;
    if (
      showLinearBreak !== undefined &&
      previous &&
      previous.node !== node &&
      !previous.parents.includes(node)
    )
      this.page.write(`\n${showLinearBreak}\n`);
  }

  private idLine(visit: Visit, from: Oid | undefined): string {
    const { node, parents, children = [] } = visit;
    const { facts } = this;
    const { values, pretty, abbrevCommit, decorates } = this.settings;
    const idOf = (oid: Oid): string => (abbrevCommit ? facts.short(oid) : oid);
    const sign = this.page.signOf(visit);
    const ids = [node, ...(values.parents ? parents : []), ...children].map(({ oid }) => idOf(oid)).join(' ');
    const word = pretty && pretty.name !== 'oneline' ? 'commit ' : '';
    const text = `${word}${sign && `${sign} `}${ids}${from ? ` (from ${idOf(from)})` : ''}`;
    const tip = values.source ? visit.sourceOf?.(visit.node) : undefined;
    const source = tip === undefined ? '' : `\t${tip}`;
    return (
      facts.palette.commit +
      text +
      facts.palette.reset +
      source +
      (decorates ? facts.refsAt(node.oid, true) : '')
    );
  }
}
