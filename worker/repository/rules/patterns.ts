import { basename } from '../../primitives/path.ts';
import { savedLines } from './saved-text.ts';
import { compileGlob, literalLength, lowerAscii, type Matcher } from '../../primitives/patterns/wildmatch.ts';

/** One line of an ignore, attributes or sparse-checkout file. */
export class Pattern {
  readonly negated: boolean;
  readonly directoryOnly: boolean;
  /** The line without its `!` and its final slash. */
  readonly glob: string;
  /** Whether it has a slash, and so matches a path from `base` and not a name at any depth. */
  private readonly anchored: boolean;
  private exact: Matcher | undefined;
  private folded: Matcher | undefined;

  constructor(
    /** The line as it was written. */
    readonly text: string,
    /** The directory that the pattern is about: '' or `a/b`. */
    readonly base: string,
    /** The file that it stands in, as messages name it. */
    readonly source: string,
    readonly line: number,
  ) {
    this.negated = text.startsWith('!');
    this.directoryOnly = text.endsWith('/');
    this.glob = text.slice(this.negated ? 1 : 0, this.directoryOnly ? -1 : undefined);
    this.anchored = this.glob.includes('/');
  }

  /** Tests a path that lies below `base`. `name` is its last part. */
  matches(path: string, name: string, isDirectory: boolean, ignoreCase: boolean): boolean {
    if (this.directoryOnly && !isDirectory) return false;
    const subject = this.anchored ? path : name;
    if (ignoreCase) {
      this.folded ??= this.compile(true);
      return this.folded(subject);
    }
    this.exact ??= this.compile(false);
    return this.exact(subject);
  }

  private compile(ignoreCase: boolean): Matcher {
    if (!this.anchored) return compileGlob(this.glob, { ignoreCase });
    // Git matches what follows the literal start as a glob of its own, so `a**/b` crosses directories.
    const glob = this.glob.replace(/^\//, '');
    const length = literalLength(glob);
    const start = (this.base === '' ? '' : `${this.base}/`) + glob.slice(0, length);
    const rest = compileGlob(glob.slice(length), { pathname: true, ignoreCase });
    if (!ignoreCase) return (path) => path.startsWith(start) && rest(path.slice(start.length));
    const lowered = lowerAscii(start);
    return (path) => lowerAscii(path.slice(0, start.length)) === lowered && rest(path.slice(start.length));
  }
}

/** The patterns of an ignore or sparse-checkout file that is about the directory `base`. */
export function parsePatterns(bytes: Uint8Array, base: string, source: string): Pattern[] {
  return savedLines(bytes).flatMap((line, index) =>
    line === '' || line.startsWith('#')
      ? []
      : new Pattern(trimUnescapedSpaces(line), base, source, index + 1),
  );
}

function trimUnescapedSpaces(line: string): string {
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === ' ') continue;
    if (line[at] === '\\') at++;
    end = at + 1;
  }
  return line.slice(0, end);
}

/** The pattern that decides about the path itself. Its parent directories are not considered. */
export function lastMatch(
  patterns: readonly Pattern[],
  path: string,
  isDirectory: boolean,
  ignoreCase: boolean,
): Pattern | undefined {
  const name = basename(path);
  return patterns.findLast((pattern) => pattern.matches(path, name, isDirectory, ignoreCase));
}
