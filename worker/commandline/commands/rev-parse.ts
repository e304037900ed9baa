import { fatal, GitError, usageError } from '../../primitives/errors.ts';
import { approximateDate, localMoment } from '../../primitives/dates/dates.ts';
import { refsByGlob } from '../../history/refs/selection.ts';
import { objectsStartingWith } from '../../repository/revisions/names.ts';
import { checkPath } from '../../history/revisions/or-paths.ts';
import { resolveRange } from '../../history/revisions/ranges.ts';
import type { RangeEnd } from '../../history/range.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import type { Cli } from '../cli.ts';
import { defineCommand, type Line } from '../table.ts';
import { quoteForShell } from '../../primitives/shell-words.ts';
import { options } from './rev-parse/options.ts';
import { PLACE_QUERIES, resolveGitDir, type PathFormat } from '../../commands/rev-parse/places.ts';
import { Printer } from './rev-parse/printer.ts';

const UNSUPPORTED = /^--(parseopt|prefix|exclude-hidden|shared-index-path|local-env-vars)(=|$)/;

export const command = defineCommand({
  summary: 'Turn revisions into ids, and say where a repository is.',
  usage: ['[<options>] <word>...'],
  modes: { revisions: 'Revisions', places: 'Places' },
  options,
  completes: ['revision'],
  noAbbreviations: true,
  // Options that are not its own are passed on, for the command that its output is meant for.
  unknownOption: (word) =>
    UNSUPPORTED.test(word)
      ? usageError('unsupported', `option \`${word.slice(2)}' is not supported`)
      : undefined,
  run(line, cli) {
    if (line.options.sqQuote) return cli.out(line.operands.map((word) => ` ${quoteForShell(word)}`).join(''));
    try {
      return new LineReader(line, cli).run();
    } catch (error) {
      const silent = line.options.quiet && error instanceof GitError && /^log for /.test(error.message);
      throw silent ? fatal(error.code, error.message, { stderr: '' }) : error;
    }
  },
});

/** Goes through the words in order, since each option counts only for what follows it. */
class LineReader {
  private readonly printer: Printer;
  private readonly verified: RangeEnd[] = [];
  private excluded: string[] = [];
  private pathFormat: PathFormat;
  /** What the operands are from here on: the first path ends the revisions, and `--` ends all checking. */
  private expecting: 'revisions' | 'paths' | 'anything' = 'revisions';

  constructor(
    private readonly line: Line<typeof options>,
    private readonly cli: Cli,
  ) {
    this.printer = new Printer(cli);
  }

  run(): number {
    const { printer, verified } = this;
    if (this.line.words.length === 0) void this.cli.repo;
    for (const word of this.line.words) {
      if (word.kind === 'option') this.option(word.key, word.value);
      else if (word.kind === 'dashes') {
        this.expecting = 'anything';
        this.printFallback();
        printer.path('--');
      } else if (!this.operand(word.text)) return this.notOneRevision();
    }
    const [only, ...others] = verified;
    if (only && others.length === 0) printer.revision(only.oid, only.name, only.excluded);
    else if (only || (!this.printFallback() && printer.verifying)) return this.notOneRevision();
    return 0;
  }

  private option(key: string, value: string | undefined): void {
    const { cli, printer } = this;
    const text = value ?? '';
    const answer =
      key === 'resolveGitDir'
        ? resolveGitDir(cli.invocation, text)
        : PLACE_QUERIES[key]?.(cli.repo, this.pathFormat, text);
    if (answer !== undefined) return cli.out(answer);
    switch (key) {
      case 'pathFormat':
        this.pathFormat = value as PathFormat;
        break;
      case 'exclude':
        this.excluded.push(text);
        break;
      case 'all':
      case 'branches':
      case 'tags':
      case 'remotes':
      case 'glob':
        for (const { name, oid } of refsByGlob(cli.repo, key, text, this.excluded))
          printer.revision(oid, name);
        this.excluded = [];
        break;
      case 'disambiguate':
        for (const oid of objectsStartingWith(cli.repo, text)) printer.revision(oid, undefined);
        break;
      case 'since':
      case 'after':
      case 'until':
      case 'before': {
        const time = approximateDate(cli.invocation, text) ?? localMoment(cli.invocation).time;
        printer.option(`--${key === 'since' || key === 'after' ? 'max' : 'min'}-age=${time}`);
        break;
      }
      default:
        printer.configure(key, value);
    }
  }

  /** False for a word that `--verify` cannot take. */
  private operand(word: string): boolean {
    const { printer } = this;
    const { repo } = this.cli;
    if (this.expecting !== 'revisions') {
      if (printer.path(word) && this.expecting === 'paths') checkPath(repo, word, false);
      return true;
    }
    if (word.startsWith('-')) return !printer.option(word) || !printer.verifying;

    const ends = resolveRange(repo, word);
    if (ends === undefined) {
      if (printer.verifying) return false;
      if (this.line.dashes !== undefined) throw fatal('unknown-revision', `bad revision '${word}'`);
      this.expecting = 'paths';
      this.printFallback();
      if (printer.path(word)) checkPath(repo, word, true);
    } else if (printer.verifying && ends[0]?.name === word.replace(/^\^/, '')) this.verified.push(...ends);
    else for (const { oid, name, excluded } of ends) printer.revision(oid, name, excluded);
    return true;
  }

  private printFallback(): boolean {
    const name = this.printer.fallback;
    const oid = name === undefined ? undefined : resolveRevision(this.cli.repo, name);
    if (oid !== undefined) this.printer.revision(oid, name);
    return oid !== undefined;
  }

  private notOneRevision(): number {
    if (this.line.options.quiet) return 1;
    throw fatal('unknown-revision', 'Needed a single revision');
  }
}
