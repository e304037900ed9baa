import { refNameOf, type RefNameStyle } from '../../../commands/rev-parse.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import { abbreviationLength } from '../../options/abbrev.ts';
import { quoteForShell } from '../../../primitives/shell-words.ts';

/** The sorts of word that `rev-parse` prints. A `walk-option` is one that `rev-list` takes. */
export type WordKind = 'revision' | 'walk-option' | 'other-option' | 'path';

/** What each filtering option of git-rev-parse(1) keeps out of the output, from its place on the line onwards. */
const HIDDEN_BY: Readonly<Record<string, readonly WordKind[]>> = {
  revsOnly: ['other-option', 'path'],
  noRevs: ['revision', 'walk-option'],
  flags: ['path'],
  noFlags: ['walk-option', 'other-option'],
  verify: ['walk-option', 'other-option', 'path'],
  short: ['walk-option', 'other-option', 'path'],
};

const WALK_FLAGS =
  /^--(bisect|dense|header|no-max-parents|no-min-parents|objects|objects-edge|parents|pretty|sparse|topo-order|date-order|unpacked)$/;
const WALK_LIMITS = /^(-\d+$|-n|--(max-age|max-count|max-parents|min-age|min-parents)=)/;

export function kindOfOption(word: string): WordKind {
  return WALK_FLAGS.test(word) || WALK_LIMITS.test(word) ? 'walk-option' : 'other-option';
}

/** Prints the words of a line as the options before them ask. */
export class Printer {
  private readonly hidden = new Set<WordKind>();
  private inverted = false;
  private quoted = false;
  private style: 'id' | 'given' | 'full-name' = 'id';
  private shortNames: RefNameStyle | undefined;
  private digits: number | undefined = 40;

  constructor(private readonly cli: Cli) {}

  /** Takes note of an option that changes which of the words after it are printed, or how. */
  configure(key: string, value: string | undefined): void {
    for (const kind of HIDDEN_BY[key] ?? []) this.hidden.add(kind);
    if (key === 'short') this.digits = abbreviationLength(value === '0' ? '4' : value);
    else if (key === 'abbrevRef') this.shortNames = value as RefNameStyle | undefined;
    else if (key === 'symbolic') this.style = 'given';
    else if (key === 'symbolicFullName') this.style = 'full-name';
    else if (key === 'not') this.inverted = !this.inverted;
    else if (key === 'sq') this.quoted = true;
  }

  shows(kind: WordKind): boolean {
    return !this.hidden.has(kind);
  }

  print(kind: WordKind, word: string): void {
    if (this.shows(kind)) this.cli.write(this.quoted ? `${quoteForShell(word)} ` : `${word}\n`);
  }

  /** A revision in the style that is asked for. Undefined if that is a ref's name, and the revision names no ref. */
  spell(oid: Oid, name: string | undefined, excluded: boolean): string | undefined {
    const text = this.nameOrId(oid, name);
    if (!text) return undefined;
    return excluded === this.inverted ? text : `^${text}`;
  }

  private nameOrId(oid: Oid, name: string | undefined): string | undefined {
    const { repo } = this.cli;
    if (name !== undefined) {
      if (this.shortNames !== undefined) return refNameOf(repo, name, this.shortNames);
      if (this.style === 'full-name') return refNameOf(repo, name, 'full');
      if (this.style === 'given') return name;
    }
    return repo.abbreviate(oid, this.digits);
  }
}
