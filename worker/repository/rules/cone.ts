import { dirname, leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Pattern } from './patterns.ts';
import { lowerAscii } from '../../primitives/patterns/wildmatch.ts';

/** A slash, then a directory in which every character that is special to a glob is escaped. */
const LITERAL_DIRECTORY = /^\/(?:[^*?[\\]|\\[*?[\\])+$/s;

/** The restricted patterns of cone mode: whole directories, and the files directly in those above them. */
export class Cone {
  /** Keyed by the name that paths are compared with. */
  private readonly recursive = new Map<string, string>();
  private readonly parents = new Map<string, string>();
  private everything = false;

  constructor(private readonly ignoreCase: boolean) {}

  /** The cone that some patterns spell out, or git's complaint about the first that does not fit. */
  static from(patterns: readonly Pattern[], ignoreCase: boolean): Cone | string {
    const cone = new Cone(ignoreCase);
    for (const pattern of patterns) {
      const complaint = cone.read(pattern);
      if (complaint !== undefined) return complaint;
    }
    return cone;
  }

  /** The directories that are included with all below them, in order. */
  get directories(): string[] {
    return [...this.recursive.values()].sort(compareText);
  }

  add(directory: string): void {
    this.recursive.set(this.keyOf(directory), directory);
    for (const above of leadingDirectories(directory)) {
      if (!this.parents.has(this.keyOf(above))) this.parents.set(this.keyOf(above), above);
    }
  }

  /** Whether a file or a submodule is included. */
  includes(path: string): boolean {
    return this.reaches(dirname(path)) || this.recursive.has(this.keyOf(path));
  }

  /** Whether the files that lie directly in a directory are included. */
  reaches(directory: string): boolean {
    return (
      this.everything ||
      directory === '' ||
      this.parents.has(this.keyOf(directory)) ||
      this.isCovered(directory)
    );
  }

  /** The lines of the pattern file. A directory that lies in another needs none. */
  toLines(): string[] {
    const parents = [...this.parents.values()].filter((it) => !this.isCovered(it)).sort(compareText);
    const recursive = this.directories.filter((it) => !this.isCovered(dirname(it)));
    return [
      '/*',
      '!/*/',
      ...parents.map(escapeGlob).flatMap((it) => [`/${it}/`, `!/${it}/*/`]),
      ...recursive.map((it) => `/${escapeGlob(it)}/`),
    ];
  }

  private isCovered(directory: string): boolean {
    for (let above = directory; above !== ''; above = dirname(above)) {
      if (this.recursive.has(this.keyOf(above))) return true;
    }
    return false;
  }

  /** Adds one pattern to the cone. If it has no place in one, this gives git's complaint. */
  private read({ glob, negated, directoryOnly }: Pattern): string | undefined {
    // `/*` includes everything, and `!/*/` takes the directories out again.
    if (glob === '/*' && negated === directoryOnly) {
      this.everything = !negated;
      return undefined;
    }
    // `/a/` includes a directory with all below it. A later `!/a/*/` leaves just the files directly in it.
    const isParent = glob.length > 2 && glob.endsWith('/*');
    const escaped = isParent ? glob.slice(0, -2) : glob;
    const isTop = glob === '/*' && negated;
    if (!isTop && (!directoryOnly || !LITERAL_DIRECTORY.test(escaped) || (isParent && !negated))) {
      return `unrecognized pattern: '${glob}'`;
    }
    const directory = escaped.slice(1).replace(/\\(.)/gs, '$1');
    const key = this.keyOf(directory);
    if (negated) {
      if (!isParent || !this.recursive.delete(key)) return `unrecognized negative pattern: '${glob}'`;
      this.parents.set(key, directory);
    } else if (this.parents.has(key)) {
      return `your sparse-checkout file may have issues: pattern '${glob}' is repeated`;
    } else {
      this.recursive.set(key, directory);
    }
    return undefined;
  }

  private keyOf(path: string): string {
    return this.ignoreCase ? lowerAscii(path) : path;
  }
}

function escapeGlob(directory: string): string {
  return directory.replace(/[*?[\\]/g, '\\$&');
}
