import { fatal } from '../../primitives/errors.ts';
import { joinLines, splitLines } from '../../primitives/text.ts';
import { badSetting, type Config } from '../config/config.ts';

// The text of commit and tag messages, as git-stripspace(1) and `commit --cleanup` treat it.

const CLEANUP_MODES = ['strip', 'whitespace', 'verbatim', 'scissors'] as const;
const SCISSORS = '------------------------ >8 ------------------------';
const AUTOMATIC_COMMENT_CHARS = '#;@!$%^&|:';

/**
 * `whitespace` drops stray blank lines and spaces, `strip` comments too, and `scissors` all from the
 * scissors line on.
 */
export type Cleanup = (typeof CLEANUP_MODES)[number];

/** What a value of `--cleanup` or `commit.cleanup` means for a message that is, or is not, edited. */
export function cleanupMode(setting: string | undefined, edited: boolean): Cleanup {
  if (setting === undefined || setting === 'default') return edited ? 'strip' : 'whitespace';
  const mode = CLEANUP_MODES.find((known) => known === setting);
  if (mode === undefined) throw fatal('invalid-argument', `Invalid cleanup mode ${setting}`);
  return mode === 'scissors' && !edited ? 'whitespace' : mode;
}

export function cleanMessage(text: string, mode: Cleanup, commentChar = '#'): string {
  if (mode === 'verbatim') return text;
  const kept = mode === 'scissors' ? aboveScissors(text, commentChar) : text;
  return stripSpace(kept, mode === 'strip' ? commentChar : undefined);
}

/** Drops spaces at the ends of lines, all but single blank lines between others, and if asked, comments. */
export function stripSpace(text: string, commentChar?: string): string {
  const lines: string[] = [];
  for (const line of splitLines(text)) {
    if (commentChar !== undefined && line.startsWith(commentChar)) continue;
    const trimmed = trimLineEnd(line);
    if (trimmed !== '' || lines.at(-1)) lines.push(trimmed);
  }
  return joinLines(lines.at(-1) === '' ? lines.slice(0, -1) : lines);
}

/** Drops the whitespace at the end of a line. Unlike with `trimEnd`, only ASCII spaces count, as in git. */
export function trimLineEnd(line: string): string {
  let end = line.length;
  while (end > 0 && ' \t\r\n'.includes(line.charAt(end - 1))) end--;
  return line.slice(0, end);
}

/** `core.commentChar`. Where that is `auto`, a character with which no line of `message` starts. */
export function commentCharOf(config: Config, message = ''): string {
  const setting = config.text('core.commentChar') ?? '#';
  if (setting.toLowerCase() !== 'auto') {
    const entry = config.entriesOf('core.commentChar').at(-1);
    if (entry && !/^[\0-\x7f]$/.test(setting))
      throw badSetting(entry, 'core.commentChar should only be one character');
    return setting;
  }
  const used = new Set(message.split(/[\r\n]/).map((line) => line.charAt(0)));
  const free = [...AUTOMATIC_COMMENT_CHARS].find((char) => !used.has(char));
  if (free !== undefined) return free;
  throw fatal(
    'invalid-config',
    'unable to select a comment character that is not used\nin the current commit message',
  );
}

/** Turns each line of a text into a comment. */
export function commentLines(text: string, commentChar = '#'): string {
  return joinLines(splitLines(text).map((line) => commentChar + (/^(\t|$)/.test(line) ? '' : ' ') + line));
}

/** The comment below which nothing counts as part of a message. */
export function scissorsComment(commentChar = '#'): string {
  return commentLines(
    `${SCISSORS}\nThe message ends at the scissors, so keep that line as it is.`,
    commentChar,
  );
}

export function aboveScissors(text: string, commentChar = '#'): string {
  const at = `\n${text}`.indexOf(`\n${commentChar} ${SCISSORS}\n`);
  return at < 0 ? text : text.slice(0, at);
}

/** Whether a cleaned message says nothing. Sign-offs alone make no message. */
export function isEmptyMessage(text: string, mode: Cleanup): boolean {
  if (mode === 'verbatim' && text !== '') return false;
  return splitLines(text).every((line) => line.startsWith('Signed-off-by: ') || trimLineEnd(line) === '');
}

/** A message without its subject, and the blank lines around that. */
export function bodyOf(message: string): string {
  const lines = message.split('\n');
  const isBlank = (at: number): boolean => trimLineEnd(lines[at] ?? '') === '';
  let at = 0;
  while (at < lines.length && isBlank(at)) at++;
  while (at < lines.length && !isBlank(at)) at++;
  while (at < lines.length && isBlank(at)) at++;
  return lines.slice(at).join('\n');
}

/** The message that several `-m` options make. */
export function joinParagraphs(paragraphs: readonly string[]): string {
  return paragraphs.reduce((message, paragraph) => {
    const joined = message === '' ? paragraph : `${message}\n${paragraph}`;
    return joined === '' || joined.endsWith('\n') ? joined : `${joined}\n`;
  }, '');
}
