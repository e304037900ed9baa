import { joinLines, splitLines } from '../../primitives/text.ts';
import type { Signature } from '../objects/commit.ts';
import type { Config } from '../config/config.ts';
import { aboveScissors, commentCharOf, trimLineEnd } from './message.ts';

// The `Token: value` lines that end a message, found by the rules of git-interpret-trailers(1).

const GENERATED = ['Signed-off-by: ', '(cherry picked from commit '];

/** A message in three parts, which joined give it back, ending in a newline. */
export interface TrailerBlock {
  readonly before: string;
  /** Each trailer with the lines that continue it, and any other line among them. No final newlines. */
  readonly lines: readonly string[];
  /** The comments and blank lines at the end. */
  readonly after: string;
}

export interface Trailer {
  readonly token: string;
  readonly value: string;
}

export function trailerSeparators(config: Config): string {
  return config.text('trailer.separators') ?? ':';
}

/** Undefined for a line that is no trailer. */
export function parseTrailer(line: string, separators: string): Trailer | undefined {
  const start = /^[A-Za-z0-9-]+[ \t]*/.exec(line)?.[0] ?? '';
  const at = [...start, line.charAt(start.length)].findIndex(
    (char) => char !== '' && separators.includes(char),
  );
  if (at < 1) return undefined;
  return {
    token: line.slice(0, at).trim(),
    value: trimLineEnd(line.slice(at + 1)).replace(/^[ \t\r\n]+/, ''),
  };
}

/** Finds a message's trailers. With `divider`, a line of three dashes ends the message, as in a patch. */
export function findTrailers(config: Config, message: string, divider = false): TrailerBlock {
  const commentChar = commentCharOf(config);
  const all = splitLines(message);
  const patch = divider ? all.findIndex((line) => /^---(\s|$)/.test(line)) : -1;
  const end = endOfText(patch < 0 ? all : all.slice(0, patch), commentChar);
  const start = startOfTrailers(config, all.slice(0, end), commentChar);

  const lines: string[] = [];
  for (const line of all.slice(start, end)) {
    const last = lines.at(-1) ?? '';
    if (/^[ \t]/.test(line) && parseTrailer(last, trailerSeparators(config)))
      lines.splice(-1, 1, `${last}\n${line}`);
    else lines.push(line);
  }
  return { before: joinLines(all.slice(0, start)), lines, after: joinLines(all.slice(end)) };
}

/** Adds a line to a message's trailers, or starts them with it, as for `(cherry picked from commit …)`. */
export function appendTrailerLine(config: Config, message: string, line: string): string {
  const { before, lines, after } = findTrailers(config, message);
  if (lines.length > 0) return `${before}${joinLines([...lines, line])}${after}`;
  // An empty message keeps room for its subject.
  if (before === '') return `\n\n${line}\n${after}`;
  const gap = before.endsWith('\n\n') ? '' : '\n';
  return `${before}${gap}${line}\n${after}`;
}

/** Adds `Signed-off-by`, unless the same is the last trailer already. */
export function appendSignoff(config: Config, message: string, { name, email }: Signature): string {
  const signoff = `Signed-off-by: ${name} <${email}>`;
  const { before, lines } = findTrailers(config, message);
  if (lines.at(-1) === signoff || (lines.length === 0 && before === `${signoff}\n`)) return message;
  return appendTrailerLine(config, message, signoff);
}

/** How many lines are left without the scissors, and the comments, empty lines and list of conflicts at the end. */
function endOfText(lines: readonly string[], commentChar: string): number {
  let end = 0;
  let inConflicts = false;
  splitLines(aboveScissors(joinLines(lines), commentChar)).forEach((line, at) => {
    if (line === 'Conflicts:') inConflicts = true;
    else if (line === '' || line.startsWith(commentChar))
      end = Math.max(end, Number(at === 0 && line === ''));
    else if (!inConflicts || !line.startsWith('\t')) [end, inConflicts] = [at + 1, false];
  });
  return end;
}

/** Where the last paragraph starts, if it is not the first and is made of trailers. Otherwise the end. */
function startOfTrailers(config: Config, lines: readonly string[], commentChar: string): number {
  const isBlank = (line: string): boolean => trimLineEnd(line) === '';
  const lastText = lines.findLastIndex((line) => !isBlank(line) && !line.startsWith(commentChar));
  const start = lines.slice(0, lastText + 1).findLastIndex(isBlank) + 1;
  if (start === 0) return lines.length;

  const configured = config
    .subsections('trailer')
    .flatMap((name) => [name, config.get(`trailer.${name}.key`) ?? name].map((it) => it.toLowerCase()));
  let trailers = 0;
  let others = 0;
  let recognized = false;
  let inTrailer = false;
  for (const line of lines.slice(start, lastText + 1)) {
    const token = parseTrailer(line, trailerSeparators(config))?.token.toLowerCase();
    const generated = GENERATED.some((prefix) => line.startsWith(prefix));
    if (/^[ \t]/.test(line)) {
      if (!inTrailer) others++;
      continue;
    }
    inTrailer = generated || token !== undefined;
    if (inTrailer) trailers++;
    else if (!line.startsWith(commentChar)) others++;
    recognized ||= generated || (token !== undefined && configured.some((name) => name.startsWith(token)));
  }
  return (recognized ? trailers * 3 >= others : trailers > 0 && others === 0) ? start : lines.length;
}
