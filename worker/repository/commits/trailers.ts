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

  const lines = unfold(
    all.slice(start, end),
    (line) => parseTrailer(line, trailerSeparators(config)) !== undefined,
  );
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

/**
 * The number of lines of real text. The scissors, and any comments, empty lines or list of conflicts at the
 * end, do not count.
 */
function endOfText(lines: readonly string[], commentChar: string): number {
  let end = 0;
  let inConflicts = false;
  splitLines(aboveScissors(joinLines(lines), commentChar)).forEach((line, at) => {
    if (line === 'Conflicts:') inConflicts = true;
    // An empty first line stands for the subject, so it counts as text.
    else if (line === '' && at === 0) end = 1;
    else if (line === '' || line.startsWith(commentChar)) return;
    else if (!inConflicts || !line.startsWith('\t')) {
      end = at + 1;
      inConflicts = false;
    }
  });
  return end;
}

/** Where the last paragraph starts, if it is not the first and is made of trailers. Otherwise the end. */
function startOfTrailers(config: Config, lines: readonly string[], commentChar: string): number {
  const isBlank = (line: string): boolean => trimLineEnd(line) === '';
  const lastText = lines.findLastIndex((line) => !isBlank(line) && !line.startsWith(commentChar));
  const start = lines.slice(0, lastText + 1).findLastIndex(isBlank) + 1;
  if (start === 0) return lines.length;

  return isTrailerGroup(config, lines.slice(start, lastText + 1), commentChar) ? start : lines.length;
}

/**
 * Whether a paragraph counts as trailers. Either all of it is, or a quarter is and one of those is git's own or
 * named in the config.
 */
function isTrailerGroup(config: Config, paragraph: readonly string[], commentChar: string): boolean {
  const tokenOf = (line: string): string | undefined =>
    parseTrailer(line, trailerSeparators(config))?.token.toLowerCase();
  const isGenerated = (line: string): boolean => GENERATED.some((prefix) => line.startsWith(prefix));
  const isTrailer = (line: string): boolean => isGenerated(line) || tokenOf(line) !== undefined;
  const entries = unfold(paragraph, isTrailer).filter((line) => !line.startsWith(commentChar));
  const trailers = entries.filter(isTrailer);
  if (trailers.length === entries.length) return true;

  const names = config
    .subsections('trailer')
    .flatMap((name) => [name, config.get(`trailer.${name}.key`) ?? name].map((it) => it.toLowerCase()));
  const isConfigured = (line: string): boolean => {
    const token = tokenOf(line);
    return token !== undefined && names.some((name) => name.startsWith(token));
  };
  return trailers.length >= entries.length / 4 && trailers.some((it) => isGenerated(it) || isConfigured(it));
}

/** Joins each indented line to the trailer above it, whose value it continues. */
function unfold(lines: readonly string[], isTrailer: (line: string) => boolean): string[] {
  const entries: string[] = [];
  for (const line of lines) {
    const continues = /^[ \t]/.test(line) && isTrailer(entries.at(-1) ?? '');
    entries.push(continues ? `${entries.pop()}\n${line}` : line);
  }
  return entries;
}
