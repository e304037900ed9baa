import { fatal } from '../../primitives/errors.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { workTreeAttributes, type Attributes } from '../rules/attributes.ts';
import { parsePathspecItem, type PathspecItem } from './item.ts';
import { unquotePath } from '../../primitives/path-quoting.ts';
import type { Repository } from '../repository.ts';
import { isUtf16, UTF16_HINT } from '../rules/saved-text.ts';
import { compileGlob, lowerAscii, type Matcher } from '../../primitives/patterns/wildmatch.ts';

export { plainPathOf, resolveUserPath, type PathspecItem } from './item.ts';

/** How an item matches a path, the weakest first: as a directory above it, by a wildcard, or by its very name. */
const KINDS = ['recursive', 'wildcard', 'exact'] as const;
export type MatchKind = (typeof KINDS)[number];

/** Reads words as paths and patterns from the current directory. No words match every path. */
export function parsePathspec(repo: Repository, words: readonly string[]): Pathspec {
  return new Pathspec(
    repo,
    words.map((word) => parsePathspecItem(repo, word)),
  );
}

/** A choice of paths. It remembers which of its items have matched, for git's errors about the others. */
export class Pathspec {
  private readonly includes: readonly PathspecItem[];
  private readonly excludes: readonly PathspecItem[];
  /** The includes that are plain paths, by their path, so that thousands of them cost no more than one. */
  private readonly plain = new Map<string, PathspecItem[]>();
  /** The directories that lead to those paths. */
  private readonly abovePlain = new Set<string>();
  private readonly patterns: PathspecItem[] = [];
  private readonly globs = new Map<PathspecItem, Matcher>();
  private readonly matched = new Map<PathspecItem, MatchKind>();
  private attributes: Attributes | undefined;

  constructor(
    private readonly repo: Repository,
    readonly items: readonly PathspecItem[],
  ) {
    this.excludes = items.filter((item) => item.magic.has('exclude'));
    // Excludes alone are taken from the current directory.
    const implied = items.length > 0 && this.excludes.length === items.length;
    this.includes = implied ? [currentDirectory(repo)] : items.filter((item) => !item.magic.has('exclude'));
    for (const item of this.includes) {
      if (hasWildcard(item) || item.magic.has('icase') || item.attributes.length > 0)
        this.patterns.push(item);
      else this.addPlain(item);
    }
  }

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  get roots(): string[] | undefined {
    const directories = this.patterns.map((item) => {
      const end = item.magic.has('icase') ? item.prefixLength : item.literalLength;
      return item.pattern.slice(0, end).replace(/\/?[^/]*$/, '');
    });
    const roots = [...this.plain.keys(), ...directories];
    return this.isEmpty || roots.includes('') ? undefined : roots;
  }

  /** Whether a path is chosen. A submodule counts as a directory. */
  matches(path: string, isDirectory = false): boolean {
    return this.match(path, isDirectory) !== undefined;
  }

  /** Like `matches`, but an item that has named a path exactly is used up: `a*` means just the file `a*`. */
  matchesUnlessSpent(path: string, isDirectory = false): boolean {
    const spent = this.patterns.filter((item) => this.matched.get(item) === 'exact');
    if (spent.length === 0) return this.matches(path, isDirectory);
    const others = this.items.filter((item) => !spent.includes(item));
    const stillMatches =
      others.length > this.excludes.length && new Pathspec(this.repo, others).matches(path, isDirectory);
    return stillMatches && this.matches(path, isDirectory);
  }

  /** The closest way in which any item matches a path that no item excludes. */
  match(path: string, isDirectory = false): MatchKind | undefined {
    if (this.isEmpty) return 'recursive';
    let best = this.record(this.patterns, path, isDirectory);
    for (let end = path.length; this.plain.size > 0; end = Math.max(path.lastIndexOf('/', end - 1), 0)) {
      const items = this.plain.get(path.slice(0, end));
      if (items) best = closer(best, this.record(items, path, isDirectory));
      if (end === 0) break;
    }
    return best && this.record(this.excludes, path, isDirectory) === undefined ? best : undefined;
  }

  /** False if no path below the directory can match, so that a walk may pass it by. */
  mayMatchUnder(directory: string): boolean {
    if (this.isEmpty || directory === '' || this.abovePlain.has(directory)) return true;
    for (let end = directory.length; end > 0; end = directory.lastIndexOf('/', end - 1)) {
      if (this.plain.has(directory.slice(0, end))) return true;
    }
    return this.plain.has('') || this.patterns.some((item) => mayReach(item, `${directory}/`));
  }

  /** The closest match that an item has had so far. `rm` needs `-r` for one that is only `recursive`. */
  matchOf(item: PathspecItem): MatchKind | undefined {
    return this.matched.get(item);
  }

  /** The items that have matched nothing so far, excludes aside. */
  unmatchedItems(): PathspecItem[] {
    return this.items.filter((item) => !item.magic.has('exclude') && !this.matched.has(item));
  }

  unmatched(): string[] {
    return this.unmatchedItems().map((item) => item.original);
  }

  private addPlain(item: PathspecItem): void {
    const path = item.pattern.replace(/\/$/, '');
    const others = this.plain.get(path);
    if (others) others.push(item);
    else this.plain.set(path, [item]);
    for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
      this.abovePlain.add(path.slice(0, end));
    }
  }

  /** Matches a path against some items, and remembers those that match. Gives the closest match. */
  private record(items: readonly PathspecItem[], path: string, isDirectory: boolean): MatchKind | undefined {
    let best: MatchKind | undefined;
    for (const item of items) {
      const kind = this.matchItem(item, path, isDirectory);
      if (kind === undefined || !this.hasAttributes(item, path)) continue;
      if (closer(this.matched.get(item), kind) === kind) this.matched.set(item, kind);
      best = closer(best, kind);
    }
    return best;
  }

  private matchItem(item: PathspecItem, path: string, isDirectory: boolean): MatchKind | undefined {
    const pattern = folded(item, item.pattern);
    const name = folded(item, path);
    if (name.startsWith(pattern)) {
      if (name.length === pattern.length && pattern !== '') return 'exact';
      if (pattern === '' || pattern.endsWith('/') || name[pattern.length] === '/') return 'recursive';
    } else if (isDirectory && pattern === `${name}/`) return 'exact';
    if (!hasWildcard(item) || !name.startsWith(pattern.slice(0, item.literalLength))) return undefined;
    return this.globOf(item)(path.slice(item.literalLength)) ? 'wildcard' : undefined;
  }

  private globOf(item: PathspecItem): Matcher {
    let glob = this.globs.get(item);
    if (glob === undefined) {
      const options = { pathname: item.magic.has('glob'), ignoreCase: item.magic.has('icase') };
      glob = compileGlob(item.pattern.slice(item.literalLength), options);
      this.globs.set(item, glob);
    }
    return glob;
  }

  private hasAttributes(item: PathspecItem, path: string): boolean {
    if (item.attributes.length === 0) return true;
    this.attributes ??= workTreeAttributes(this.repo);
    const values = this.attributes.of(path);
    return item.attributes.every(([name, value]) => values.get(name) === value);
  }
}

function hasWildcard(item: PathspecItem): boolean {
  return item.literalLength < item.pattern.length;
}

function currentDirectory({ prefix }: Repository): PathspecItem {
  const pattern = prefix && `${prefix}/`;
  const { length } = pattern;
  return {
    original: '.',
    pattern,
    literalLength: length,
    prefixLength: length,
    magic: new Set(),
    attributes: [],
  };
}

function closer(a: MatchKind | undefined, b: MatchKind | undefined): MatchKind | undefined {
  return a === undefined || (b !== undefined && KINDS.indexOf(b) > KINDS.indexOf(a)) ? b : a;
}

function folded({ magic, prefixLength }: PathspecItem, text: string): string {
  return magic.has('icase') ? text.slice(0, prefixLength) + lowerAscii(text.slice(prefixLength)) : text;
}

function mayReach(item: PathspecItem, directory: string): boolean {
  const start = folded(item, item.pattern.slice(0, item.literalLength));
  const name = folded(item, directory);
  return name.startsWith(start) || start.startsWith(name);
}

/** The words in a file for `--pathspec-from-file`: one a line and perhaps quoted, or each ended by a NUL. */
export function parsePathspecFile(bytes: Uint8Array, nul: boolean): string[] {
  // Names of one letter, each with its NUL, look like UTF-16 that has no mark.
  if (isUtf16(bytes) && (!nul || (bytes[0] ?? 0) >= 0xfe)) {
    throw fatal('invalid-encoding', 'the list of paths is saved as UTF-16', { hint: UTF16_HINT });
  }
  const text = decodeText(bytes);
  if (nul) return text === '' ? [] : text.replace(/\0$/, '').split('\0');
  return splitLines(text.replaceAll('\r\n', '\n')).map((line) => {
    const word = unquotePath(line);
    if (word === undefined) throw fatal('invalid-pathspec', `line is badly quoted: ${line}`);
    return word;
  });
}
