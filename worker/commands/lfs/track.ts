import { fatal } from '../../primitives/errors.ts';
import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import { NO_STAMP } from '../../repository/index/index.ts';
import { isRegular } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { Pattern } from '../../repository/rules/patterns.ts';
import { readWorkTreeRules } from '../../repository/rules/rule-files.ts';
import { savedLines } from '../../repository/rules/saved-text.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { makeDirectories } from '../../storage/files.ts';
import { pointersAmong } from './scan.ts';

const FILE = '.gitattributes';
const ATTRIBUTES = 'filter=lfs diff=lfs merge=lfs -text';
/** Git reads these from their blobs, where a pointer would be of no use. */
const READ_BY_GIT = /^\.(gitattributes|gitignore|gitmodules|lfsconfig)$/;

export interface LfsTrackOptions {
  /** As in `.gitattributes`, such as `*.psd`. They are about the current directory, whose file they go into. */
  readonly patterns: readonly string[];
  /** Whether they are names of files, in which no character is a wildcard. */
  readonly literal?: boolean;
}

export interface LfsTrackOutcome {
  /** Those of the given patterns that were added or removed. */
  readonly changed: readonly string[];
}

export interface LfsPattern {
  /** As it is written. */
  readonly pattern: string;
  /** The file that it is in, from the top of the work tree. */
  readonly source: string;
  /** False for a pattern that takes files out of Git LFS again. */
  readonly isTracked: boolean;
  readonly isLockable: boolean;
}

/** Makes `add` store the files that match as pointers. One that was committed whole then counts as modified. */
export function trackLfs(repo: Repository, { patterns, literal }: LfsTrackOptions): LfsTrackOutcome {
  const file = new AttributesFile(repo);
  const changed: string[] = [];
  for (const given of patterns) {
    const pattern = asWritten(given, literal);
    if (file.lines.some((line) => tracks(line, pattern))) continue;
    const line = `${pattern} ${ATTRIBUTES}`;
    const at = file.lines.findLastIndex((old) => wordsOf(old)[0] === pattern);
    if (at < 0) file.lines.push(line);
    else
      file.lines[at] = [
        line,
        ...wordsOf(file.lines[at] ?? '')
          .slice(1)
          .filter(isUnrelated),
      ].join(' ');
    changed.push(given);
  }
  if (changed.length === 0) return { changed };

  repo.checkIndexUnlocked();
  file.save();
  makeDirectories(repo.volume, new LfsObjects(repo).directory);
  touchMatches(
    repo,
    changed.map((given) => new Pattern(asWritten(given, literal), repo.prefix, FILE, 0)),
  );
  return { changed };
}

export function untrackLfs(repo: Repository, { patterns, literal }: LfsTrackOptions): LfsTrackOutcome {
  const file = new AttributesFile(repo);
  const changed: string[] = [];
  for (const given of patterns) {
    const kept = file.lines.filter((line) => !tracks(line, asWritten(given, literal)));
    if (kept.length < file.lines.length) changed.push(given);
    file.lines = kept;
  }
  if (changed.length > 0) file.save();
  return { changed };
}

/** The patterns that set or unset the filter: in the files of attributes that the index has, here, and at the top. */
export function listLfsPatterns(repo: Repository): LfsPattern[] {
  repo.requireWorkTree();
  const staged = repo.readIndex().entries.filter(({ path }) => basename(path) === FILE);
  const sources = new Set([...staged.map(({ path }) => path), joinPath(repo.prefix, FILE), FILE]);
  const deepestFirst = [...sources].sort((a, b) => b.split('/').length - a.split('/').length);
  const info = `${repo.commonDir}/info/attributes`;
  return [
    ...patternsIn(repo.displayPath(info), repo.volume.readFile(info)),
    ...deepestFirst.flatMap((source) => patternsIn(source, readWorkTreeRules(repo, source))),
  ];
}

function patternsIn(source: string, bytes: Uint8Array | undefined): LfsPattern[] {
  return (bytes ? savedLines(bytes) : []).flatMap((line) => {
    const [pattern = '#', ...attributes] = wordsOf(line);
    const filter = attributes.findLast((word) => /^[-!]?filter(=|$)/.test(word));
    const isAboutLfs = filter === 'filter=lfs' || filter === '-filter' || filter === '!filter';
    if (pattern.startsWith('#') || !isAboutLfs) return [];
    return {
      pattern,
      source,
      isTracked: filter === 'filter=lfs',
      isLockable: attributes.includes('lockable'),
    };
  });
}

/** The current directory's `.gitattributes`, which keeps its line endings. */
class AttributesFile {
  lines: string[];
  private readonly path: string;
  private readonly ending: string;

  constructor(private readonly repo: Repository) {
    const name = joinPath(repo.prefix, FILE);
    this.path = joinPath(repo.requireWorkTree(), name);
    if ((repo.volume.lstat(this.path)?.type ?? 'file') !== 'file') {
      throw fatal('file-system', `'${name}' is not a regular file`, { paths: [name] });
    }
    const text = decodeText(repo.volume.readFile(this.path) ?? new Uint8Array());
    if (text.includes('\0')) {
      throw fatal('invalid-encoding', `'${name}' is not saved as UTF-8`, { paths: [name] });
    }
    this.ending = text.includes('\r\n') ? '\r\n' : '\n';
    this.lines = text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
  }

  save(): void {
    this.repo.volume.writeFile(this.path, encodeText(this.lines.map((line) => line + this.ending).join('')));
  }
}

/** A pattern as one word that git reads as no comment, negation, quotation or macro. */
function asWritten(given: string, literal = false): string {
  const pattern = given.replace(/^\.\//, '');
  if (pattern === '' || /[\0\r\n]/.test(pattern)) {
    throw fatal('invalid-argument', `${JSON.stringify(given)} cannot be a pattern in ${FILE}`);
  }
  return (literal ? pattern.replace(/[\\*?[\]]/g, '\\$&') : pattern)
    .replace(/\\.|#|^[!"]|^\[(?=attr\])/gs, (found) => (found.length === 1 ? `\\${found}` : found))
    .replace(/[ \t]/g, '[[:space:]]');
}

/** The first is the pattern, which may be in quotes. */
function wordsOf(line: string): string[] {
  return line.match(/"(?:[^"\\]|\\.)*"|[^ \t\r\uFEFF]+/g) ?? [];
}

function tracks(line: string, pattern: string): boolean {
  const [first, ...attributes] = wordsOf(line);
  return first === pattern && attributes.includes('filter=lfs');
}

function isUnrelated(attribute: string): boolean {
  return !/^[-!]?(filter|diff|merge|text|eol|crlf|binary)(=|$)/.test(attribute);
}

/** Makes `status` and `add` read the matching files again, unless their blobs are pointers already. */
function touchMatches(repo: Repository, patterns: readonly Pattern[]): void {
  const index = repo.readIndex();
  const workTree = new WorkTree(repo, index);
  const isMatched = (path: string): boolean =>
    (repo.prefix === '' || `${dirname(path)}/`.startsWith(`${repo.prefix}/`)) &&
    patterns.some((pattern) => pattern.matches(path, basename(path), false, false));
  const matched = index.entries.filter(
    ({ path, mode, stage }) => stage === 0 && isRegular(mode) && isMatched(path),
  );
  repo.objects.promised.need(matched.map(({ oid }) => oid));
  const pointers = new Set(pointersAmong(repo, matched).map(({ path }) => path));
  const whole = matched.filter(({ path }) => !pointers.has(path));

  for (const entry of whole) {
    const { path } = entry;
    if (READ_BY_GIT.test(basename(path)))
      repo.invocation.warn(`'${path}' matches, but git cannot read it from Git LFS`);
    // A reference to its blob counts as clean without being read, so the file gets bytes of its own.
    const bytes = workTree.lstat(path)?.blob === undefined ? undefined : workTree.readIfFile(path);
    if (bytes) repo.volume.writeFile(workTree.absolute(path), bytes);
    index.set({ ...entry, stamp: NO_STAMP });
  }
  if (whole.length > 0) repo.writeIndex(index);
}
