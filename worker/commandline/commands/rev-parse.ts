import { fatal, GitError, usageError } from '../../primitives/errors.ts';
import { approximateDate, localMoment } from '../../primitives/dates/dates.ts';
import { refsByGlob } from '../../history/refs/selection.ts';
import { objectsStartingWith } from '../../repository/revisions/names.ts';
import { checkPath } from '../../history/revisions/or-paths.ts';
import { resolveRange } from '../../history/revisions/ranges.ts';
import type { RangeEnd } from '../../history/range.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import type { Cli } from '../cli.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { defineCommand, type Line } from '../table.ts';
import { quoteForShell } from '../../primitives/shell-words.ts';
import { options } from './rev-parse/options.ts';
import { PLACE_QUERIES, resolveGitDir, type PathFormat } from '../../commands/rev-parse/places.ts';
import { kindOfOption, Printer } from './rev-parse/printer.ts';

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
  /** After `--verify` or `--short`, revisions are held back, since there must be exactly one. */
  private isVerifying = false;
  private readonly heldBack: RangeEnd[] = [];
  /** The revision of `--default`, for as long as no other has been printed. */
  private defaultRevision: string | undefined;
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
    // With nothing to parse, the command still says whether this is a repository.
    if (this.line.words.length === 0) this.requireRepository();
    for (const word of this.line.words) {
      if (word.kind === 'option') this.option(word.key, word.value);
      else if (word.kind === 'dashes') this.dashes();
      else if (this.expecting !== 'revisions') this.laterPath(word.text);
      else if (word.text.startsWith('-')) this.foreignOption(word.text);
      else {
        const ends = resolveRange(this.cli.repo, word.text);
        if (ends !== undefined) this.revisions(word.text, ends);
        else if (this.isVerifying) return this.failVerification();
        else this.firstPath(word.text);
      }
    }
    return this.conclude();
  }

  private conclude(): number {
    const [only, ...others] = this.heldBack;
    if (others.length > 0) return this.failVerification();
    if (only !== undefined) {
      this.printRevision(only.oid, only.name, only.excluded);
      return 0;
    }
    const usedDefault = this.printDefault();
    return this.isVerifying && !usedDefault ? this.failVerification() : 0;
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
      case 'default':
        this.defaultRevision = value;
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
          this.printRevision(oid, name);
        this.excluded = [];
        break;
      case 'disambiguate':
        for (const oid of objectsStartingWith(cli.repo, text)) this.printRevision(oid, undefined);
        break;
      case 'since':
      case 'after':
      case 'until':
      case 'before': {
        const time = approximateDate(cli.invocation, text) ?? localMoment(cli.invocation).time;
        printer.print('walk-option', `--${key === 'since' || key === 'after' ? 'max' : 'min'}-age=${time}`);
        break;
      }
      default:
        if (key === 'verify' || key === 'short') this.isVerifying = true;
        printer.configure(key, value);
    }
  }

  /** An option that is meant for another command. Like any operand, it is an error outside a repository. */
  private foreignOption(word: string): void {
    this.requireRepository();
    this.printer.print(kindOfOption(word), word);
  }

  private requireRepository(): Repository {
    return this.cli.repo;
  }

  private revisions(word: string, ends: readonly RangeEnd[]): void {
    const isPlainRevision = ends[0]?.name === word.replace(/^\^/, '');
    if (this.isVerifying && isPlainRevision) this.heldBack.push(...ends);
    else for (const { oid, name, excluded } of ends) this.printRevision(oid, name, excluded);
  }

  /** A word that is no revision starts the paths, unless a `--` further on says that it should have been one. */
  private firstPath(word: string): void {
    if (this.line.dashes !== undefined) throw fatal('unknown-revision', `bad revision '${word}'`);
    this.expecting = 'paths';
    this.printDefault();
    this.printer.print('path', word);
    if (this.printer.shows('path')) checkPath(this.cli.repo, word, true);
  }

  private laterPath(word: string): void {
    const repo = this.requireRepository();
    this.printer.print('path', word);
    if (this.printer.shows('path') && this.expecting === 'paths') checkPath(repo, word, false);
  }

  private dashes(): void {
    this.expecting = 'anything';
    this.printDefault();
    this.printer.print('path', '--');
  }

  private printRevision(oid: Oid, name: string | undefined, excluded = false): void {
    if (!this.printer.shows('revision')) return;
    this.defaultRevision = undefined;
    const text = this.printer.spell(oid, name, excluded);
    if (text !== undefined) this.printer.print('revision', text);
  }

  /** False if there is no default, or it names nothing. */
  private printDefault(): boolean {
    const name = this.defaultRevision;
    const oid = name === undefined ? undefined : resolveRevision(this.cli.repo, name);
    if (oid !== undefined) this.printRevision(oid, name);
    return oid !== undefined;
  }

  private failVerification(): number {
    if (this.line.options.quiet) return 1;
    throw fatal('unknown-revision', 'Needed a single revision');
  }
}
