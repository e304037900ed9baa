import { decorationsOf, type DecorationFilter } from '../../../commands/log/decorations.ts';
import { Mailmap } from '../../../commands/log/mailmap.ts';
import { readNote } from '../../../commands/log/notes.ts';
import type { ReflogStep } from '../../../history/reflog-walk.ts';
import type { Commit } from '../../../repository/objects/commit.ts';
import type { Moment } from '../../../primitives/dates/dates.ts';
import { formatDate, type DateFormat } from '../../../primitives/dates/format.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import { HEADS, plainRefName, REMOTES, TAGS } from '../../../repository/refs/names.ts';
import type { Repository } from '../../../repository/repository.ts';
import { checkSignature, type Verification } from '../../../repository/signatures/verify.ts';
import { shortenRef } from '../../../history/revisions/revisions.ts';
import type { Cli } from '../../cli.ts';
import { slotColor } from '../color.ts';
import { diffPalette, type Palette } from '../diff/format.ts';

/** A commit as a walk gives it. */
export interface Shown {
  readonly commit: Commit;
  /** As simplification has left them. By default the commit's own. */
  readonly parents?: readonly Oid[];
  /** What `%m` gives. */
  readonly mark?: string;
  readonly source?: () => string | undefined;
  readonly step?: ReflogStep | undefined;
}

export interface FactOptions {
  readonly color?: boolean | undefined;
  readonly abbrev?: number | undefined;
  readonly date?: DateFormat | undefined;
  /** Whether the date format comes from the line, which makes reflog entries go by date. */
  readonly isDateExplicit?: boolean;
  readonly fullRefNames?: boolean;
  readonly decorations?: DecorationFilter;
  /** The refs whose notes are shown. */
  readonly notes?: readonly string[];
}

const REF_COLORS = [
  [HEADS, 'branch', 'bold green'],
  [REMOTES, 'remoteBranch', 'bold red'],
  [TAGS, 'tag', 'bold yellow'],
  ['refs/stash', 'stash', 'bold magenta'],
  ['HEAD', 'HEAD', 'bold cyan'],
  ['grafted', 'grafted', 'bold blue'],
] as const;

/** What can be said of commits beside their own content, as text. Each part is read when first needed. */
export class Facts {
  readonly repo: Repository;
  readonly mailmap: Mailmap;
  readonly palette: Palette;
  private loadedDecorations: ReadonlyMap<Oid, readonly string[]> | undefined;
  /** A format may ask for several parts of one signature. */
  private lastChecked: Verification | undefined;
  private loadedNotes: (readonly [ref: string, tree: Oid])[] | undefined;

  constructor(
    readonly cli: Cli,
    readonly options: FactOptions = {},
  ) {
    this.repo = cli.repo;
    this.mailmap = new Mailmap(cli.repo);
    this.palette = diffPalette(cli, options.color ?? false);
  }

  get decorations(): ReadonlyMap<Oid, readonly string[]> {
    return (this.loadedDecorations ??= decorationsOf(this.repo, this.options.decorations));
  }

  signatureOf(oid: Oid): Verification {
    if (this.lastChecked?.oid !== oid) this.lastChecked = checkSignature(this.repo, oid).verification;
    return this.lastChecked;
  }

  short(oid: Oid): string {
    return this.repo.abbreviate(oid, this.options.abbrev);
  }

  date(moment: Moment, format: DateFormat | string | undefined = this.options.date): string {
    return formatDate(this.repo.invocation, moment, format);
  }

  /** The refs at a commit, between `open` and `close`. Empty if there are none. */
  refsAt(oid: Oid, isAuto: boolean, open = ' (', close = ')'): string {
    const colored = isAuto && this.options.color;
    const refs = this.decorations.get(oid) ?? [];
    if (refs.length === 0) return '';
    const { commit, reset } = colored ? this.palette : { commit: '', reset: '' };
    const head = refs.includes('HEAD') ? this.repo.refs.head().ref : undefined;
    const current = refs.find((ref) => ref === head && ref.startsWith(HEADS));
    const colorOf = (ref: string): string => {
      const [, slot, usual] = REF_COLORS.find(([start]) => ref.startsWith(start)) ?? [];
      return colored && usual ? slotColor(this.cli, `color.decorate.${slot}`, usual) : reset;
    };
    const nameOf = (ref: string): string =>
      (ref.startsWith(TAGS) ? 'tag: ' : '') + (this.options.fullRefNames ? ref : plainRefName(ref));
    const labels = refs
      .filter((ref) => ref !== current)
      .map(
        (ref) =>
          colorOf(ref) +
          nameOf(ref) +
          (ref === 'HEAD' && current ? ` -> ${reset}${colorOf(current)}${nameOf(current)}` : '') +
          reset,
      );
    return `${commit}${open}${reset}${labels.join(`${commit}, ${reset}`)}${commit}${close}${reset}`;
  }

  /** `HEAD@{2}`, or with a date. */
  selector({ name, index, entry, selector }: ReflogStep, shorten = false): string {
    const byDate = selector === 'date' || (selector === undefined && this.options.isDateExplicit);
    return `${shorten ? shortenRef(this.repo, name) : name}@{${byDate ? this.date(entry.who) : index}}`;
  }

  /** Each note on a commit, with its ref. It ends with one newline. */
  notesOn(oid: Oid): { ref: string; text: string }[] {
    const { refs, objects } = this.repo;
    this.loadedNotes ??= (this.options.notes ?? []).flatMap((ref) => {
      const tip = refs.resolve(ref);
      return tip === undefined ? [] : [[ref, objects.treeOf(tip)] as const];
    });
    return this.loadedNotes.flatMap(([ref, tree]) => {
      const note = readNote(this.repo, tree, oid);
      return note === undefined ? [] : { ref, text: note.replace(/(?<=[^\n])$/, '\n') };
    });
  }
}
