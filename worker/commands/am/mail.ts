// Finds the author, the message and the patch in a mail, as git-am(1) and git-mailinfo(1) describe.

import { corruptPatch } from '../../diff/patch-file/reader.ts';
import {
  decodeHeader,
  HEADER,
  linesWithEndings,
  parseEntity,
  textPartsOf,
} from '../../primitives/mail/mime.ts';
import { encodeText } from '../../primitives/text.ts';
import { findEncoding } from '../../repository/convert/encoding.ts';

export interface MailOptions {
  /** What stays of the brackets and `Re:` before a subject: all, the brackets without `PATCH`, or by default none. */
  readonly keepSubject?: 'all' | 'non-patch' | 'none';
  /** Drops all above a line such as `-- >8 --`. By default `mailinfo.scissors`. */
  readonly scissors?: boolean;
  /** Ends the message with the mail's `Message-Id`. By default `am.messageId`. */
  readonly messageId?: boolean;
  /** What to do about a CRLF inside base64 or quoted-printable. By default `mailinfo.quotedCr`, or else `warn`. */
  readonly quotedCr?: 'nowarn' | 'warn' | 'strip';
}

export interface PatchInMail {
  readonly name: string;
  readonly email: string;
  readonly date: string;
  readonly subject: string;
  /** The message below the subject. */
  readonly body: string;
  readonly patch: string;
  readonly hasQuotedCr: boolean;
}

/** The line between two mails ends in a time and a year. */
const SEPARATOR = /^From .*\d:\d\d:\d\d.* \d{4}\b/;
const PATCH_START = /^(diff -|Index: |---\s*$|--- \S)/;
const BODY_HEADER = /^(From|Subject|Date):[ \t]*(.*)/is;

/** Whether a text starts as a mailbox or a mail does. */
export function looksLikeMail(text: string): boolean {
  const start = text.replace(/^[\r\n]+/, '');
  return start.startsWith('From ') || HEADER.test(start.slice(0, 200));
}

/** The mails of a mailbox. `unquotes` is for mboxrd, in which a `>` guards each line that starts with `From `. */
export function splitMailbox(text: string, { keepCr = false, unquotes = false } = {}): string[] {
  const mails: string[][] = [];
  for (const raw of linesWithEndings(text.replace(/^[ \t\r\n]+/, ''))) {
    const line = keepCr ? raw : raw.replace(/\r\n$/, '\n');
    if (mails.length === 0 || SEPARATOR.test(line.slice(0, 400))) mails.push([]);
    mails.at(-1)?.push(unquotes ? line.replace(/^>(?=>*From )/, '') : line);
  }
  return mails.map((lines) => lines.join(''));
}

export function readMail(text: string, options: MailOptions = {}): PatchInMail {
  const mail = parseEntity(text);
  const parts = textPartsOf(mail);
  let message: string[] = [];
  const patch: string[] = [];
  for (const { text: content, charset, hasQuotedCr } of parts) {
    const stripsCr = hasQuotedCr && options.quotedCr === 'strip';
    for (const line of linesWithEndings(stripsCr ? content.replaceAll('\r\n', '\n') : content)) {
      // The charset is that of the message. A patch keeps its bytes.
      if (patch.length > 0 || PATCH_START.test(line)) patch.push(line);
      else if (options.scissors && isScissors(line)) message = [];
      else message.push(inUnicode(line, charset));
    }
  }
  const { headers, body } = takeBodyHeaders(message);
  const header = (name: string): string =>
    decodeHeader(headers.get(name) ?? mail.headers.get(name) ?? '', inUnicode);
  const id = options.messageId ? mail.headers.get('message-id') : undefined;
  return {
    ...parseAddress(header('from')),
    date: evenlySpaced(header('date')),
    subject: cleanSubject(header('subject'), options.keepSubject),
    body: id === undefined ? body : `${body}Message-Id: ${id}\n`,
    patch: patch.join(''),
    hasQuotedCr: parts.some((part) => part.hasQuotedCr),
  };
}

/** Headers at the top of the body stand in for those of the mail, as when one sends another's patch. */
function takeBodyHeaders(lines: readonly string[]): { headers: Map<string, string>; body: string } {
  const headers = new Map<string, string>();
  let at = 0;
  while (/^\r?\n$/.test(lines[at] ?? '')) at++;
  if (/^>From [0-9a-f]{40} Mon Sep 17 /.test(lines[at] ?? '')) at++;
  for (; at < lines.length; at++) {
    const line = lines[at] ?? '';
    const [, key, first = ''] = BODY_HEADER.exec(/^\[PATCH\]\s/.test(line) ? `Subject: ${line}` : line) ?? [];
    if (key === undefined || headers.has(key.toLowerCase())) break;
    let value = first.trimEnd();
    while (/^[ \t]/.test(lines[at + 1] ?? '')) value += lines[++at]?.trimEnd() ?? '';
    headers.set(key.toLowerCase(), value);
  }
  if (headers.size > 0 && lines[at] === '\n') at++;
  return { headers, body: lines.slice(at).join('') };
}

/** A line that is mainly a perforation: dashes, with a pair of scissors among them. */
function isScissors(line: string): boolean {
  const text = line.trim();
  const perforations = text.match(/(?:>8|8<|>%|%<|-)(?:>8|8<|>%|%<|[- ])*/g)?.join('') ?? '';
  const hasBoth = /[>]8|8<|>%|%</.test(perforations) && perforations.includes('-');
  return hasBoth && text.length >= 8 && perforations.length * 3 > text.length;
}

function cleanSubject(subject: string, keep: MailOptions['keepSubject']): string {
  if (keep === 'all') return subject;
  const [leader = ''] = /^(?:re:|[\s:]|\[[^\]]*\])*/i.exec(subject) ?? [];
  const brackets = keep === 'non-patch' ? (leader.match(/\[[^\]]*\]\s?/g) ?? []) : [];
  return evenlySpaced(brackets.filter((it) => !it.includes('PATCH')).join('') + subject.slice(leader.length));
}

/** Reads `Name <email>`, `"Name" <email>`, `email (Name)` or an address alone. */
function parseAddress(header: string): { name: string; email: string } {
  const text = header.replace(/"((?:[^"\\]|\\.)*)"/g, (_whole, inner: string) =>
    inner.replace(/\\(.)/g, '$1'),
  );
  const address = /<([^<>]*)>/.exec(text) ?? /(?<!\S)([^\s@]*@\S*)/.exec(text);
  if (!address) return { name: '', email: '' };
  const email = address[1] ?? '';
  const rest = text.slice(0, address.index) + text.slice(address.index + address[0].length);
  const name = evenlySpaced(rest).replace(/^\((.*)\)$/, '$1');
  return { name: name === '' || /[@<>]/.test(name) ? email : name, email };
}

function evenlySpaced(text: string): string {
  return text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
}

function inUnicode(text: string, charset: string | undefined): string {
  if (charset === undefined || /^(utf-?8|us-ascii)$/i.test(charset)) return text;
  const converted = findEncoding(charset)?.decode(encodeText(text));
  if (converted === undefined) throw corruptPatch(`cannot convert from ${charset} to UTF-8`);
  return converted;
}
