import { fatal } from '../../primitives/errors.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import { findEncoding } from '../convert/encoding.ts';
import { isObjectType, isOid, type ObjectType, type Oid } from './oid.ts';

export interface Signature {
  readonly name: string;
  readonly email: string;
  /** Seconds since 1970. */
  readonly time: number;
  /** The offset from UTC, as `+0100`. */
  readonly zone: string;
}

/** A header line of a commit or tag. A value of several lines has lost the space that continues each. */
export type Header = readonly [name: string, value: string];

export interface Commit {
  readonly oid: Oid;
  readonly tree: Oid;
  /** Empty at the edge of a shallow clone. */
  readonly parents: readonly Oid[];
  readonly author: Signature;
  readonly committer: Signature;
  /** Any further headers, such as `encoding` and `gpgsig`. */
  readonly headers: readonly Header[];
  readonly message: string;
  /** Set if the commit is so malformed that git sorts it by another time than the committer's, which it shows. */
  readonly sortTime?: number;
}

export interface Tag {
  readonly oid: Oid;
  readonly object: Oid;
  readonly type: ObjectType;
  readonly name: string;
  readonly tagger: Signature | undefined;
  readonly message: string;
}

const USUAL_SIGNATURE = String.raw`([^<>\n]*[^<>\s]) <([^<>\n]*)> (\d+) ([+-]\d+)\n`;
/** The headers of a commit that has two parents at most, well-formed signatures, and nothing else. */
const USUAL_COMMIT = new RegExp(
  String.raw`^tree ([0-9a-f]{40})\n(?:parent ([0-9a-f]{40})\n(?:parent ([0-9a-f]{40})\n)?)?` +
    String.raw`author ${USUAL_SIGNATURE}committer ${USUAL_SIGNATURE}\n`,
);

export function formatSignature({ name, email, time, zone }: Signature): string {
  return `${name} <${email}> ${time} ${zone}`;
}

/** Reads `Name <email> time zone`. It takes what it can from a malformed line, as history is full of them. */
export function parseSignature(line: string): Signature {
  const open = line.indexOf('<');
  const close = line.indexOf('>', open);
  if (open < 0 || close < 0) return { name: line, email: '', time: 0, zone: '+0000' };
  const [, time = '0', zone = '+0000'] =
    /^\s*(\d+)\s*([+-]\d+)?/.exec(line.slice(line.lastIndexOf('>') + 1)) ?? [];
  return {
    name: line.slice(0, open).trimEnd(),
    email: line.slice(open + 1, close),
    time: Number(time),
    zone,
  };
}

export function parseCommit(oid: Oid, bytes: Uint8Array): Commit {
  const text = decodeText(bytes);
  return parseUsualCommit(oid, text) ?? parseAnyCommit(oid, recoded(text, bytes));
}

/** One match reads nearly every commit, several times quicker than taking it apart line by line. */
function parseUsualCommit(oid: Oid, text: string): Commit | undefined {
  const match = USUAL_COMMIT.exec(text);
  if (match === null) return undefined;
  const signatureAt = (group: number): Signature => ({
    name: match[group] as string,
    email: match[group + 1] as string,
    time: Number(match[group + 2]),
    zone: match[group + 3] as string,
  });
  const parents: Oid[] = [];
  for (const parent of [match[2], match[3]]) if (parent !== undefined) parents.push(parent);
  return {
    oid,
    tree: match[1] as string,
    parents,
    author: signatureAt(4),
    committer: signatureAt(8),
    headers: [],
    message: text.slice(match[0].length),
  };
}

function parseAnyCommit(oid: Oid, text: string): Commit {
  const { headers, message } = parseHeaders(text);
  const [first, ...rest] = headers;
  const parents = rest.filter(([name]) => name === 'parent').map(([, value]) => value);
  if (first?.[0] !== 'tree' || !isOid(first[1]) || !parents.every(isOid)) {
    throw fatal('corrupt-object', `unable to parse commit ${oid}`);
  }
  const committer = parseSignature(valueOf(rest, 'committer') ?? '');
  const sortTime = sortTimeOf(rest[parents.length], rest[parents.length + 1]);
  return {
    oid,
    tree: first[1],
    parents,
    author: parseSignature(valueOf(rest, 'author') ?? ''),
    committer,
    headers: rest.filter(([name]) => name !== 'parent' && name !== 'author' && name !== 'committer'),
    message,
    ...(sortTime !== committer.time && { sortTime }),
  };
}

/** Git looks for the time in just one place: behind the first `>` of the second line after the parents. */
function sortTimeOf(author: Header | undefined, committer: Header | undefined): number {
  if (author?.[0] !== 'author' || committer?.[0] !== 'committer') return 0;
  return Number(/^[^>]*>\s*(\d+)/.exec(committer[1])?.[1] ?? 0);
}

export function encodeCommit(
  commit: Omit<Commit, 'oid' | 'headers'> & Partial<Pick<Commit, 'headers'>>,
): Uint8Array {
  return encodeHeaders(
    [
      ['tree', commit.tree],
      ...commit.parents.map((parent): Header => ['parent', parent]),
      ['author', formatSignature(commit.author)],
      ['committer', formatSignature(commit.committer)],
      ...(commit.headers ?? []),
    ],
    commit.message,
  );
}

export function parseTag(oid: Oid, bytes: Uint8Array): Tag {
  const { headers, message } = parseHeaders(decodeText(bytes));
  const object = valueOf(headers, 'object') ?? '';
  const type = valueOf(headers, 'type') ?? '';
  const name = valueOf(headers, 'tag');
  const tagger = valueOf(headers, 'tagger');
  if (!isOid(object) || !isObjectType(type) || name === undefined) {
    throw fatal('corrupt-object', `unable to parse tag ${oid}`);
  }
  return {
    oid,
    object,
    type,
    name,
    tagger: tagger === undefined ? undefined : parseSignature(tagger),
    message,
  };
}

export function encodeTag(tag: Omit<Tag, 'oid'>): Uint8Array {
  const tagger: Header[] = tag.tagger ? [['tagger', formatSignature(tag.tagger)]] : [];
  return encodeHeaders(
    [['object', tag.object], ['type', tag.type], ['tag', tag.name], ...tagger],
    tag.message,
  );
}

/** A message's first paragraph, on one line. */
export function subjectOf(message: string): string {
  const lines: string[] = [];
  for (const line of message.split('\n')) {
    const trimmed = line.trimEnd();
    if (trimmed !== '') lines.push(trimmed);
    else if (lines.length > 0) break;
  }
  return lines.join(' ');
}

/** A commit that names an encoding is read in it, where the platform knows it and the bytes are valid in it. */
function recoded(text: string, bytes: Uint8Array): string {
  const encoding = /^encoding (.+)$/m.exec(text.slice(0, text.indexOf('\n\n') + 1))?.[1];
  if (encoding === undefined || /^utf-?(8|16|32)/i.test(encoding)) return text;
  return findEncoding(encoding)?.decode(bytes) ?? text;
}

function parseHeaders(text: string): { headers: Header[]; message: string } {
  const blank = text.indexOf('\n\n');
  const head = blank < 0 ? text.replace(/\n$/, '') : text.slice(0, blank);
  const headers = head.split(/\n(?! )/).map((line): Header => {
    const space = line.indexOf(' ');
    return space < 0 ? [line, ''] : [line.slice(0, space), line.slice(space + 1).replaceAll('\n ', '\n')];
  });
  return { headers, message: blank < 0 ? '' : text.slice(blank + 2) };
}

function encodeHeaders(headers: readonly Header[], message: string): Uint8Array {
  const lines = headers.map(([name, value]) => `${name} ${value.replaceAll('\n', '\n ')}\n`);
  return encodeText(`${lines.join('')}\n${message}`);
}

function valueOf(headers: readonly Header[], wanted: string): string | undefined {
  return headers.find(([name]) => name === wanted)?.[1];
}
