import { fatal } from '../../primitives/errors.ts';
import { decodeText, encodeText, splitLines } from '../../primitives/text.ts';
import { parseSignature } from '../../repository/objects/commit.ts';
import { formatDate, parseDateFormat } from '../../primitives/dates/format.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { sanitizeSubject, trailersFormat } from '../../repository/commits/message-format.ts';

export interface Field<T> {
  readonly text: (item: T) => string;
  /** For the fields that sort as numbers. */
  readonly rank?: ((item: T) => number) | undefined;
}

export function badArgument(atom: string, argument: string): Error {
  return fatal('invalid-argument', `unrecognized %(${atom}) argument: ${argument}`);
}

/** A field that is read from the object a ref points at. It is empty for an object that has no such part. */
export function objectField(
  repo: Repository,
  name: string,
  argument: string | undefined,
  atom: string,
): Field<Oid> {
  const { objects } = repo;
  const plain = (field: Field<Oid>): Field<Oid> => {
    if (argument === undefined) return field;
    throw fatal('invalid-argument', `%(${name}) does not take arguments`);
  };
  const size: Field<Oid> = {
    text: (oid) => String(objects.header(oid)?.size),
    rank: (oid) => objects.header(oid)?.size ?? 0,
  };
  const headers = (oid: Oid, key: string): string[] => headersOf(partsOf(repo, oid)?.head ?? '', key);

  const person = /^(author|committer|tagger)(name|email|date)?$|^creator(date)?$/.exec(name);
  if (person) return personField(repo, person[1] ?? '(?:committer|tagger)', person[2] ?? person[3], argument);
  switch (name) {
    case 'objectname':
      return { text: idStyle(repo, argument, atom) };
    case 'objecttype':
      return plain({ text: (oid) => objects.typeOf(oid) ?? '' });
    case 'objectsize':
      if (argument !== undefined) throw badArgument(name, argument);
      return size;
    case 'raw':
      if (argument !== undefined && argument !== 'size') throw badArgument(name, argument);
      return argument ? size : { text: (oid) => decodeText(objects.read(oid).bytes) };
    case 'tree':
    case 'parent': {
      const show = idStyle(repo, argument, atom);
      return { text: (oid) => headers(oid, name).map(show).join(' ') };
    }
    case 'numparent': {
      const rank = (oid: Oid): number => headers(oid, 'parent').length;
      return { text: (oid) => (objects.typeOf(oid) === 'commit' ? String(rank(oid)) : ''), rank };
    }
    case 'object':
    case 'type':
    case 'tag':
      return { text: (oid) => headers(oid, name).join('') };
    case 'body':
      return plain(messageField(repo, ({ body, signature }) => body + signature));
    case 'subject':
      if (argument !== undefined && argument !== 'sanitize') throw badArgument(name, argument);
      return messageField(repo, ({ subject }) => (argument ? sanitizeSubject(subject) : subject));
    case 'trailers':
      return messageField(repo, contentsPart(repo, `trailers:${argument ?? ''}`));
    case 'contents':
      return messageField(repo, contentsPart(repo, argument));
    case 'rest':
      throw fatal('invalid-argument', 'this command reject atom %(rest)');
    default:
      throw fatal('invalid-argument', `unknown field name: ${atom}`);
  }
}

function idStyle(repo: Repository, argument: string | undefined, atom: string): (oid: Oid) => string {
  if (argument === undefined) return (oid) => oid;
  if (argument === 'short') return (oid) => repo.abbreviate(oid);
  if (!argument.startsWith('short=')) throw badArgument(atom, argument);
  const digits = argument.slice('short='.length);
  if (!/^0*[1-9]\d*$/.test(digits))
    throw fatal('invalid-argument', `positive value expected '${digits}' in %(${atom})`);
  return (oid) => repo.abbreviate(oid, Math.min(Math.max(Number(digits), 4), 40));
}

function personField(
  repo: Repository,
  key: string,
  part: string | undefined,
  argument: string | undefined,
): Field<Oid> {
  const lineOf = (oid: Oid): string | undefined => headersOf(partsOf(repo, oid)?.head ?? '', key)[0];
  const field = (show: (line: string) => string): Field<Oid> => ({
    text: (oid) => {
      const line = lineOf(oid);
      return line === undefined ? '' : show(line);
    },
  });
  if (part === undefined) return field((line) => line);
  if (part === 'name') return field((line) => parseSignature(line).name);
  if (part === 'date') {
    const format = parseDateFormat(argument ?? 'default');
    const rank = (oid: Oid): number => parseSignature(lineOf(oid) ?? '').time;
    return { ...field((line) => formatDate(repo.invocation, parseSignature(line), format)), rank };
  }
  if (argument !== undefined && argument !== 'trim' && argument !== 'localpart') {
    throw fatal('invalid-argument', `unrecognized email option: ${argument}`);
  }
  return field((line) => {
    const { email } = parseSignature(line);
    if (argument === undefined) return `<${email}>`;
    return argument === 'trim' ? email : email.replace(/@.*/, '');
  });
}

/** A commit's or tag's message, taken apart. */
export interface MessageParts {
  /** All of it, from its first line that is not empty. */
  readonly contents: string;
  readonly unsigned: string;
  readonly subject: string;
  readonly body: string;
  readonly signature: string;
}

export function splitMessage(message: string): MessageParts {
  const contents = message.replace(/^\n+/, '');
  const starts = [
    ...contents.matchAll(/^-----BEGIN (PGP SIGNATURE|PGP MESSAGE|SIGNED MESSAGE|SSH SIGNATURE)-----/gm),
  ];
  const unsigned = contents.slice(0, starts.at(-1)?.index);
  const end = unsigned.search(unsigned.includes('\n\n') ? /\n\n/ : /\r\n\r\n|$/);
  const subject = unsigned
    .slice(0, end)
    .replace(/(?<![\r\n])[\r\n]+$/, '')
    .replace(/\r?\n/g, ' ');
  const body = unsigned.slice(end).replace(/^[\r\n]+/, '');
  return { contents, unsigned, subject, body, signature: contents.slice(unsigned.length) };
}

function contentsPart({ config }: Repository, argument: string | undefined): (parts: MessageParts) => string {
  if (argument === undefined) return ({ contents }) => contents;
  if (argument === 'subject' || argument === 'body' || argument === 'signature')
    return (parts) => parts[argument];
  if (argument === 'size') return ({ contents }) => String(encodeText(contents).length);
  if (/^trailers(:|$)/.test(argument)) {
    const options = argument.slice('trailers:'.length);
    const format = trailersFormat(config, options);
    if (format === undefined) throw fatal('invalid-argument', `unknown %(trailers) argument: ${options}`);
    return ({ unsigned }) => format(unsigned);
  }
  if (!argument.startsWith('lines=')) throw badArgument('contents', argument);
  const count = argument.slice('lines='.length);
  if (!/^\d+$/.test(count))
    throw fatal('invalid-argument', `positive value expected contents:lines=${count}`);
  return ({ unsigned }) => splitLines(unsigned).slice(0, Number(count)).join('\n    ');
}

function messageField(repo: Repository, show: (parts: MessageParts) => string): Field<Oid> {
  return {
    text: (oid) => {
      const message = partsOf(repo, oid)?.message;
      return message === undefined ? '' : show(splitMessage(message));
    },
  };
}

/** The stored text of a commit or tag, as git's fields show it without re-encoding. */
function partsOf({ objects }: Repository, oid: Oid): { head: string; message: string } | undefined {
  const type = objects.typeOf(oid);
  if (type !== 'commit' && type !== 'tag') return undefined;
  const text = decodeText(objects.read(oid).bytes);
  const blank = text.search(/\n\n|$/);
  return { head: text.slice(0, blank), message: text.slice(blank + 2) };
}

function headersOf(head: string, key: string): string[] {
  return Array.from(head.matchAll(new RegExp(`(?:^|\n)${key} ([^\n]*)`, 'g')), ([, value = '']) => value);
}
