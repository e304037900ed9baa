import { encodeText } from '../../../primitives/text.ts';
import { subjectOf, type Signature } from '../../../repository/objects/commit.ts';
import { bodyOf, trimLineEnd } from '../../../repository/commits/message.ts';
import { wrapText } from './wrap.ts';

const LONGEST_LINE = 78;
const LONGEST_ENCODED_LINE = 76;
const NEEDS_ENCODING = /[^\0-\x7f]|=\?/;

/** What `format-patch` adds to a mail. */
export interface EmailExtras {
  /** What stands before the subject. */
  readonly prefix?: string;
  /** Further header lines. */
  readonly headers?: string;
  /** What stands before the body. */
  readonly opening?: string;
  /** Declares UTF-8 even if the message is ASCII. */
  readonly isEightBit?: boolean;
}

/** A commit as a mail, from its `From:` header on. `mboxrd` guards lines that would start another mail. */
export function emailText(
  author: Signature,
  date: string,
  message: string,
  mboxrd: boolean,
  extras: EmailExtras = {},
): string {
  const { prefix = '[PATCH] ', headers = '', opening = '', isEightBit } = extras;
  const subject = subjectOf(message);
  const name = /[()<>[\]:;@,."\\]/.test(author.name)
    ? `"${author.name.replace(/["\\]/g, '\\$&')}"`
    : author.name;
  const from = NEEDS_ENCODING.test(author.name)
    ? encoded('From: ', author.name, /[A-Za-z0-9!*+/-]/)
    : `From: ${name}`;
  const title = NEEDS_ENCODING.test(subject)
    ? encoded(`Subject: ${prefix}`, subject, /[!-<>@-^`-~]/)
    : wrapText(`Subject: ${prefix}${subject}`, { width: LONGEST_LINE, firstIndent: 0, laterIndent: 1 });
  const mime =
    isEightBit || /[^\0-\x7f]/.test(opening + message)
      ? 'MIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit\n'
      : '';
  const lines = bodyOf(message).trimEnd().split('\n').map(trimLineEnd);
  const body = lines.map((line) => (mboxrd && /^>*From /.test(line) ? `>${line}` : line)).join('\n');
  const address = ` <${author.email}>`;
  const longest = NEEDS_ENCODING.test(author.name) ? LONGEST_ENCODED_LINE : LONGEST_LINE;
  const fold = from.length - from.lastIndexOf('\n') - 1 + address.length > longest ? '\n' : '';
  return `${from}${fold}${address}\nDate: ${date}\n${title.trimEnd()}\n${mime}${headers}\n${opening}${body && `${body}\n`}`;
}

/** RFC 2047's Q encoding, folded. `plain` matches the characters that stand for themselves. */
function encoded(header: string, text: string, plain: RegExp): string {
  const lines = [`${header}=?UTF-8?q?`];
  for (const letter of text) {
    const hex = Array.from(
      encodeText(letter),
      (byte) => `=${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    );
    const word = plain.test(letter) ? letter : hex.join('');
    const line = lines.pop() ?? '';
    lines.push(
      ...(line.length + word.length + 2 > LONGEST_ENCODED_LINE
        ? [line, ` =?UTF-8?q?${word}`]
        : [line + word]),
    );
  }
  return `${lines.join('?=\n')}?=`;
}
