// What one file's patch makes of its bytes.

import { pathOf, type ParsedHunk, type PatchedFile } from '../../diff/patch-file/patched-file.ts';
import type { WhitespaceRule } from '../../diff/whitespace.ts';
import { linesOf, type HunkLine } from '../../libgit2/hunks.ts';
import { GitError, refusal } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { hashObject, isOid } from '../../repository/objects/oid.ts';
import { applyDelta } from '../../repository/objects/pack.ts';
import { contextOf, PatchedText, type HunkPlace, type Matching } from '../hunks/patched-text.ts';
import type { PatchListener } from './events.ts';
import { fixedLine, withEvenSpacing } from './whitespace.ts';

export interface ContentOptions extends Pick<Matching, 'unanchored' | 'leastContext'> {
  readonly ignoreWhitespace?: boolean | undefined;
  readonly fixWhitespace?: boolean | undefined;
  /** Whether a hunk that fits nowhere is left out, rather than failing the file. */
  readonly reject?: boolean | undefined;
}

/** A file's patch, with what is needed to apply it. */
export interface PatchJob {
  readonly file: PatchedFile;
  readonly rule: WhitespaceRule;
  /** Which of the given patches it is from. */
  readonly input: number;
}

export interface PatchedContent {
  readonly bytes: Uint8Array;
  /** The hunks that were left out. */
  readonly rejected: readonly ParsedHunk[];
}

/** One reason why a file's patch does not apply. */
export function misfit(message: string, hint?: string): GitError {
  return refusal('patch-does-not-apply', message, { hint });
}

export function isMisfit(error: unknown): error is GitError {
  return error instanceof GitError && error.code === 'patch-does-not-apply';
}

export function patchBytes(
  objects: Objects,
  bytes: Uint8Array,
  job: PatchJob,
  options: ContentOptions,
  tell: PatchListener,
): PatchedContent {
  const { file, rule } = job;
  if (file.binary) return { bytes: patchBinary(objects, bytes, file), rejected: [] };
  if (file.hunks.length === 0) return { bytes, rejected: [] };

  const fix = (line: string): string => (options.fixWhitespace ? fixedLine(line, rule) : line);
  const normalize = options.ignoreWhitespace ? withEvenSpacing : fix;
  const text = new PatchedText(linesOf(bytes), { ...options, normalize });
  const rejected: ParsedHunk[] = [];
  for (const [at, hunk] of file.hunks.entries()) {
    // An empty side names the line before it.
    const stated = hunk.newCount === 0 ? hunk.newStart : Math.max(hunk.newStart - 1, 0);
    const place = text.find(hunk, stated - text.growth);
    if (place === undefined) {
      tell({ kind: 'not-found', text: oldSide(hunk.lines).join('') });
      const message = `patch failed: ${file.before?.path ?? pathOf(file)}:${hunk.oldStart}`;
      if (!options.reject) throw misfit(message, causeOfMisfit(text.oldLines, hunk));
      tell({ kind: 'problem', text: message });
      rejected.push(hunk);
      continue;
    }
    const blanks = newBlankEnding(text, place, hunk, job, tell);
    const line = text.shifted(place.start) + 1;
    const context = contextOf(place.lines);
    const offset = line - 1 - stated + (contextOf(hunk.lines).leading - context.leading);
    if (offset !== 0) tell({ kind: 'moved', hunk: at + 1, line, offset });
    if (place.lines.length < hunk.lines.length) tell({ kind: 'context-reduced', ...context, line });
    const kept = place.lines.filter((it) => !(options.fixWhitespace && blanks.includes(it)));
    text.apply({ ...place, lines: kept.map((it) => (it.kind === '+' ? { ...it, text: fix(it.text) } : it)) });
  }
  return { bytes: encodeText(text.lines().join('')), rejected };
}

function oldSide(lines: readonly HunkLine[]): string[] {
  return lines.filter(({ kind }) => kind !== '+').map(({ text }) => text);
}

/** Reports the blank lines that a hunk adds at the end of its file, and gives them. */
function newBlankEnding(
  text: PatchedText,
  place: HunkPlace,
  hunk: ParsedHunk,
  { file, rule, input }: PatchJob,
  tell: PatchListener,
): readonly HunkLine[] {
  if (place.end < text.oldLines.length || !rule.problems.has('blank-at-eof')) return [];
  const lastFilled = hunk.lines.findLastIndex((line) => line.kind === '-' || /[^ \t\r\n]/.test(line.text));
  const blanks = hunk.lines.slice(lastFilled + 1).filter(({ kind }) => kind === '+');
  const line = blanks[0]?.number;
  if (line !== undefined)
    tell({
      kind: 'whitespace',
      input,
      error: { path: pathOf(file), line, text: '+', added: true, problems: ['blank-at-eof'] },
    });
  return blanks;
}

/** Advice for a hunk that only whitespace keeps from fitting. */
function causeOfMisfit(oldLines: readonly string[], hunk: ParsedHunk): string | undefined {
  const fitsBy = (normalize: (line: string) => string): boolean =>
    new PatchedText(oldLines, { normalize }).find(hunk, hunk.oldStart) !== undefined;
  const where = `From line ${hunk.lines[0]?.number} of the patch on`;
  if (new PatchedText(oldLines).find(hunk, hunk.oldStart)) return `${where}, a hunk overlaps an earlier one.`;
  if (fitsBy((line) => line.replace(/\r\n$/, '\n')))
    return `${where}, the line endings are not the file's: one has CRLF. Convert the patch, or try --ignore-whitespace.`;
  return fitsBy(withEvenSpacing)
    ? `${where}, the spacing is not the file's. Try --ignore-whitespace.`
    : undefined;
}

/** A binary patch fits only the very blob that it was made from. */
function patchBinary(objects: Objects, bytes: Uint8Array, file: PatchedFile): Uint8Array {
  const { ids, before, after, binary } = file;
  const path = before?.path ?? pathOf(file);
  if (!ids || !isOid(ids.before) || !isOid(ids.after))
    throw misfit(
      `cannot apply binary patch to '${path}' without full index line`,
      'Make the patch with --binary.',
    );
  const found = hashObject('blob', bytes);
  if (before && found !== ids.before)
    throw misfit(`the patch applies to '${path}' (${found}), which does not match the current contents.`);
  if (!after) return new Uint8Array();
  if (objects.has(ids.after)) return objects.readBlob(ids.after);

  const hunk = binary?.forward;
  if (!hunk) throw misfit(`missing binary patch data for '${path}'`, 'Make the patch with --binary.');
  const result = hunk.method === 'literal' ? hunk.bytes : withDelta(bytes, hunk.bytes, path);
  const made = hashObject('blob', result);
  if (made === ids.after) return result;
  throw misfit(`binary patch to '${path}' creates incorrect result (expecting ${ids.after}, got ${made})`);
}

function withDelta(base: Uint8Array, delta: Uint8Array, path: string): Uint8Array {
  try {
    return applyDelta(base, delta, 0);
  } catch (error) {
    if (error instanceof GitError && error.code === 'corrupt-pack')
      throw misfit(`binary patch does not apply to '${path}'`);
    throw error;
  }
}
