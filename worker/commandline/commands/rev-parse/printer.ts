import { refNameOf, type RefNameStyle } from '../../../commands/rev-parse.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import { abbreviationLength } from '../../options/abbrev.ts';
import { quoteForShell } from '../../../primitives/shell-words.ts';

type Kind = 'revisions' | 'others' | 'options' | 'operands';

/** The options that `rev-list` takes, as far as `--revs-only` and `--no-revs` go. */
const WALK_OPTION =
  /^(-\d+$|-n|--(bisect|dense|header|no-max-parents|no-min-parents|objects|objects-edge|parents|pretty|sparse|topo-order|date-order|unpacked)$|--(max-age|max-count|max-parents|min-age|min-parents)=)/;

/** Prints the words of a line as the options before them ask. */
export class Printer {
  /** The revision to print if no other is. */
  fallback: string | undefined;
  verifying = false;
  private readonly hidden = new Set<Kind>();
  private inverted = false;
  private quoted = false;
  private style: 'id' | 'given' | 'full-name' = 'id';
  private shortNames: RefNameStyle | undefined;
  private digits: number | undefined = 40;

  constructor(private readonly cli: Cli) {}

  /** Takes note of an option that changes how the words after it are printed. */
  configure(key: string, value: string | undefined): void {
    if (key === 'verify' || key === 'short') {
      this.verifying = true;
      this.hidden.add('options').add('operands');
    }
    if (key === 'short') this.digits = abbreviationLength(value === '0' ? '4' : value);
    else if (key === 'abbrevRef') this.shortNames = value as RefNameStyle | undefined;
    else if (key === 'symbolic') this.style = 'given';
    else if (key === 'symbolicFullName') this.style = 'full-name';
    else if (key === 'not') this.inverted = !this.inverted;
    else if (key === 'sq') this.quoted = true;
    else if (key === 'default') this.fallback = value;
    else if (key === 'revsOnly') this.hidden.add('others');
    else if (key === 'noRevs') this.hidden.add('revisions');
    else if (key === 'flags') this.hidden.add('operands');
    else if (key === 'noFlags') this.hidden.add('options');
  }

  revision(oid: Oid, name: string | undefined, excluded = false): void {
    if (this.hidden.has('revisions')) return;
    this.fallback = undefined;
    const text = name === undefined ? undefined : this.nameOf(name);
    if (text !== '')
      this.print(
        (excluded === this.inverted ? '' : '^') + (text ?? this.cli.repo.abbreviate(oid, this.digits)),
      );
  }

  /** False if it is not printed. */
  option(word: string): boolean {
    if (this.hidden.has('options') || this.hidden.has(WALK_OPTION.test(word) ? 'revisions' : 'others'))
      return false;
    this.print(word);
    return true;
  }

  /** False if it is not printed. */
  path(word: string): boolean {
    if (this.hidden.has('operands') || this.hidden.has('others')) return false;
    this.print(word);
    return true;
  }

  /** Undefined if the id is wanted, and empty if a ref's name is, but there is none. */
  private nameOf(name: string): string | undefined {
    if (this.shortNames === undefined && this.style !== 'full-name')
      return this.style === 'given' ? name : undefined;
    return refNameOf(this.cli.repo, name, this.shortNames ?? 'full') ?? '';
  }

  private print(word: string): void {
    this.cli.write(this.quoted ? `${quoteForShell(word)} ` : `${word}\n`);
  }
}
