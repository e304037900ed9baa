import type { TextOptions } from '../../../diff/differ.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import { RESET, slotColor } from '../color.ts';

/** What to print of a diff, and how. What is left out is off, or as the config says. */
export interface DiffFormat {
  readonly patch?: boolean;
  readonly stat?: boolean;
  readonly numstat?: boolean;
  readonly shortstat?: boolean;
  /** The parameters of `--dirstat`. */
  readonly dirstat?: string;
  readonly summary?: boolean;
  readonly list?: 'raw' | 'name-only' | 'name-status';
  /** Reports whitespace errors and conflict markers. */
  readonly check?: boolean;
  /** Ends names with NUL, and quotes none. */
  readonly nul?: boolean;
  readonly color?: boolean;
  /** Passes over the config that only porcelain reads, and shows whole ids in lists. */
  readonly plumbing?: boolean;
  readonly text?: TextOptions;
  readonly statLayout?: StatLayout;
  /** What stands before old and new paths. */
  readonly prefixes?: readonly [string | undefined, string | undefined];
  /** The letters for the two sides under `diff.mnemonicPrefix`, such as `ci` for a commit and the index. */
  readonly mnemonic?: string;
  /** The width of what will stand before each line. */
  readonly indent?: number;
  /** Whether tables name `/dev/null` as the other side of a file that comes or goes, as for `--no-index`. */
  readonly namesNothing?: boolean;
  readonly reversed?: boolean;
  /** A directory, with its slash, that is left off the paths. */
  readonly relativeTo?: string;
  readonly abbrev?: number;
  readonly fullIndex?: boolean;
  /** Writes binary files so that they can be applied. */
  readonly binary?: boolean;
  /** Leaves out what deleted files held. */
  readonly irreversibleDelete?: boolean;
  readonly submodule?: 'short' | 'log' | 'diff';
  readonly words?: { readonly style: 'plain' | 'color' | 'porcelain'; readonly regex?: string };
  /** The kinds of line in which whitespace errors are coloured, of ` `, `-` and `+`. */
  readonly flawsIn?: string;
  /** The values of `--color-moved` and `--color-moved-ws`. */
  readonly moved?: { readonly mode: string | undefined; readonly whitespace: string | undefined };
  readonly indicators?: Partial<Record<' ' | '-' | '+', string>>;
}

export interface StatLayout {
  readonly width?: number;
  readonly nameWidth?: number;
  readonly graphWidth?: number;
  readonly count?: number;
  /** Notes new, gone and changed modes behind the name. */
  readonly compact?: boolean;
}

const SLOTS = {
  context: '',
  meta: 'bold',
  frag: 'cyan',
  func: '',
  old: 'red',
  new: 'green',
  commit: 'yellow',
  whitespace: 'normal red',
  oldMoved: 'bold magenta',
  oldMovedAlternative: 'bold blue',
  oldMovedDimmed: 'dim',
  oldMovedAlternativeDimmed: 'dim italic',
  newMoved: 'bold cyan',
  newMovedAlternative: 'bold yellow',
  newMovedDimmed: 'dim',
  newMovedAlternativeDimmed: 'dim italic',
};
export type Palette = Readonly<Record<keyof typeof SLOTS | 'reset', string>>;

/** The colours of `color.diff.<slot>`, or all empty. */
export function diffPalette(cli: Cli, color: boolean): Palette {
  const keyOf = (slot: string): string =>
    slot === 'context' && cli.config.has('color.diff.plain') ? 'color.diff.plain' : `color.diff.${slot}`;
  const slots = Object.entries(SLOTS).map(([slot, usual]) => [
    slot,
    color ? slotColor(cli, keyOf(slot), usual) : '',
  ]);
  return { ...Object.fromEntries(slots), reset: color ? RESET : '' } as Palette;
}

/** A format with all that is needed to write in it. */
export interface DiffStyle extends DiffFormat {
  readonly cli: Cli;
  readonly palette: Palette;
  readonly prefixes: readonly [string, string];
}

/** A path without the directory of `--relative`. */
export function shownPath({ relativeTo = '' }: DiffFormat, path: string): string {
  return path.startsWith(relativeTo)
    ? path.slice(relativeTo.length).replace(relativeTo ? /^\// : '', '')
    : path;
}

/** A path as a field of a list. */
export function listedPath(style: DiffStyle, path: string): string {
  return style.nul ? shownPath(style, path) : style.cli.quote(shownPath(style, path));
}

export function shortOid({ repoIfAny }: Cli, oid: Oid, length: number | undefined): string {
  return repoIfAny?.abbreviate(oid, length) ?? oid.slice(0, length ?? 7);
}
