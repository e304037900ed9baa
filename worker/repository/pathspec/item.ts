import { fatal } from '../../primitives/errors.ts';
import { isWithin, joinPath, leadingDirectories, relativePath, resolvePath } from '../../primitives/path.ts';
import { isAttributeName, parseAssignment, type Assignment } from '../rules/attributes.ts';
import { envFlag } from '../config/config.ts';
import type { Repository } from '../repository.ts';
import { literalLength } from '../../primitives/patterns/wildmatch.ts';

/** One word of a pathspec. */
export interface PathspecItem {
  /** The word as it was given. */
  readonly original: string;
  /** From the top of the work tree, without magic. A final slash is kept, and asks for a directory. */
  readonly pattern: string;
  /** How much of the pattern is free of wildcards. */
  readonly literalLength: number;
  /** How much of the pattern is the current directory, which is matched to the letter and in its own case. */
  readonly prefixLength: number;
  readonly magic: ReadonlySet<Magic>;
  /** What `attr:` demands. */
  readonly attributes: readonly Assignment[];
}

const MAGIC = ['top', 'literal', 'glob', 'icase', 'exclude', 'attr'] as const;
export type Magic = (typeof MAGIC)[number];

interface Signature {
  readonly magic: Set<Magic>;
  readonly attributes: Assignment[];
  readonly path: string;
}

const invalid = (message: string): Error => fatal('invalid-pathspec', message);

export function parsePathspecItem(repo: Repository, original: string): PathspecItem {
  if (original === '') {
    throw invalid(
      'empty string is not a valid pathspec. please use . instead if you meant to match all paths',
    );
  }
  if (original.includes('\0')) throw invalid('a pathspec cannot hold a NUL character');
  const { magic, attributes, path } = withGlobalMagic(repo, original);
  if (magic.has('literal') && magic.has('glob'))
    throw invalid(`${original}: 'literal' and 'glob' are incompatible`);

  const pattern = magic.has('top') ? path : pathFromTop(repo, path);
  if (pattern === undefined) throw invalid(`${original}: ${outsideRepository(repo, path)}`);
  const prefixLength = magic.has('top') || path.startsWith('/') ? 0 : remainingPrefix(repo.prefix, path);
  const literal = magic.has('literal')
    ? pattern.length
    : prefixLength + literalLength(pattern.slice(prefixLength));
  return { original, pattern, literalLength: literal, prefixLength, magic, attributes };
}

/** Like `pathFromTop`, for a plain path that must be inside the work tree. It loses its final slash. */
export function resolveUserPath(repo: Repository, path: string): string {
  const resolved = pathFromTop(repo, path);
  if (resolved === undefined) throw invalid(outsideRepository(repo, path));
  return resolved.replace(/\/$/, '');
}

/** The path of a word, for the commands that take no patterns. Only `top` and `literal` magic is allowed. */
export function plainPathOf(repo: Repository, word: string): string {
  const { pattern, magic } = parsePathspecItem(repo, word);
  const refused = MAGIC.filter((name) => magic.has(name) && name !== 'top' && name !== 'literal');
  if (refused.length === 0) return pattern;
  const names = refused.map((name) => (name === 'exclude' ? "'exclude' (mnemonic: '!')" : `'${name}'`));
  throw invalid(`${word}: pathspec magic not supported by this command: ${names.join(', ')}`);
}

function outsideRepository(repo: Repository, path: string): string {
  return `'${path}' is outside repository at '${repo.workTree ?? repo.gitDir}'`;
}

/** What a path typed in the current directory means. Undefined if it leaves the work tree. */
export function pathFromTop(repo: Repository, path: string): string | undefined {
  const resolved = path.startsWith('/')
    ? fromAbsolute(repo, resolvePath('/', path))
    : fromRelative(repo.prefix, path);
  return resolved && /(^|\/)\.{0,2}$/.test(path) ? `${resolved}/` : resolved;
}

function fromRelative(prefix: string, path: string): string | undefined {
  const parts: string[] = [];
  for (const part of joinPath(prefix, path).split('/')) {
    if (part === '..' && parts.pop() === undefined) return undefined;
    if (part !== '' && part !== '.' && part !== '..') parts.push(part);
  }
  return parts.join('/');
}

/** The way into the work tree may lead through symlinks, but those inside it are not followed. */
function fromAbsolute({ workTree, volume }: Repository, path: string): string | undefined {
  if (workTree === undefined) return undefined;
  if (isWithin(workTree, path)) return relativePath(workTree, path);
  const top = [...leadingDirectories(path).slice(1), path].find(
    (place) => volume.realpath(place) === workTree,
  );
  return top === undefined ? undefined : relativePath(top, path);
}

/**
 * The length of the part of the current directory that a path stays inside, despite its `..`s. It includes the
 * slash.
 */
function remainingPrefix(prefix: string, path: string): number {
  let depth = 0;
  let lowest = 0;
  for (const part of path.split('/')) {
    if (part === '..') lowest = Math.min(lowest, --depth);
    else if (part !== '' && part !== '.') depth++;
  }
  const parts = prefix === '' ? [] : prefix.split('/');
  return parts.slice(0, parts.length + lowest).reduce((length, part) => length + part.length + 1, 0);
}

function withGlobalMagic({ invocation: { env } }: Repository, word: string): Signature {
  const literal = envFlag(env, 'GIT_LITERAL_PATHSPECS');
  const glob = envFlag(env, 'GIT_GLOB_PATHSPECS');
  const noGlob = envFlag(env, 'GIT_NOGLOB_PATHSPECS');
  const icase = envFlag(env, 'GIT_ICASE_PATHSPECS');
  if (glob && noGlob) throw invalid("global 'glob' and 'noglob' pathspec settings are incompatible");
  if (literal && (glob || icase)) {
    throw invalid(
      "global 'literal' pathspec setting is incompatible with all other global pathspec settings",
    );
  }
  const signature = literal
    ? { magic: new Set<Magic>(['literal']), attributes: [], path: word }
    : parseSignature(word);
  const { magic } = signature;
  if (glob && !magic.has('literal')) magic.add('glob');
  if (noGlob && !magic.has('glob')) magic.add('literal');
  if (icase) magic.add('icase');
  return signature;
}

function parseSignature(word: string): Signature {
  if (word.startsWith(':(')) return parseLongSignature(word);
  const [signature = '', signs = ''] = /^:([!"#%&',\-/;<=>@^_`~]*):?/.exec(word) ?? [];
  const magic = new Set<Magic>();
  for (const sign of signs) {
    if (!'/!^'.includes(sign)) throw invalid(`Unimplemented pathspec magic '${sign}' in '${word}'`);
    magic.add(sign === '/' ? 'top' : 'exclude');
  }
  return { magic, attributes: [], path: word.slice(signature.length) };
}

function parseLongSignature(word: string): Signature {
  const [signature = '', list = '', close] = /^:\(((?:\\.|[^)])*)(\)?)/s.exec(word) ?? [];
  const magic = new Set<Magic>();
  let attributes: Assignment[] = [];
  for (const part of list.match(/(?:\\.|[^,])+/gs) ?? []) {
    const name = part.startsWith('attr:') ? 'attr' : MAGIC.find((known) => known === part);
    if (name === undefined) throw invalid(`Invalid pathspec magic '${part}' in '${word}'`);
    if (part.startsWith('attr:')) {
      if (attributes.length > 0) throw invalid("Only one 'attr:' specification is allowed.");
      attributes = parseDemands(part.slice('attr:'.length));
    }
    magic.add(name);
  }
  if (close === '') throw invalid(`Missing ')' at the end of pathspec magic in '${word}'`);
  return { magic, attributes, path: word.slice(signature.length) };
}

function parseDemands(text: string): Assignment[] {
  if (text === '') throw invalid('attr spec must not be empty');
  return (text.match(/[^ ]+/g) ?? []).map((demand) => {
    const [name, value] = parseAssignment(demand);
    const written = typeof value === 'string' ? name : demand.replace(/^[-!]/, '');
    const wanted = typeof value === 'string' ? unescapeValue(value) : value;
    if (!isAttributeName(written)) throw invalid(`invalid attribute name ${written}`);
    return [name, wanted];
  });
}

function unescapeValue(value: string): string {
  return value.replace(/\\?./gs, (piece) => {
    if (piece === '\\') throw invalid("Escape character '\\' not allowed as last character in attr value");
    const char = piece.slice(-1);
    if (!/[\w,-]/.test(char)) throw invalid(`cannot use '${char}' for value matching`);
    return char;
  });
}
