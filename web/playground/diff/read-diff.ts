import type { DiffedFile, DiffOptions, Git } from '../../client/index.ts';
import { counted } from '../text.ts';
import { isPlainFile, MOST_BYTES, readContent, summaryOf, type Content, type Summary } from './content.ts';
import type { ListedFile } from './file-list.ts';
import { hunksIn } from './patch-hunks.ts';
import { hunksBetween } from './text-hunks.ts';

/** Above this size, a person must ask for a file's lines. */
const ASK_BYTES = 1_000_000;
/** A larger file's lines get no colours. */
const MOST_COLOURED_BYTES = 400_000;
/** Browsers cannot scroll through many more rows than this. */
const MOST_LINES = 300_000;

/** Two states of a repository. */
export interface Comparison {
  readonly git: Git;
  /** The top of the work tree, or the directory of a bare repository. */
  readonly top: string;
  /** As `repo.diff` takes them: `{ commit }`, `{ from, to }`, `{ staged: true }` or `{ untracked: true }`. */
  readonly sides: DiffOptions;
}

export interface Reading {
  readonly wholeFile: boolean;
  readonly ignoreSpaces: boolean;
  /** Whether a large file's lines were asked for. */
  readonly evenIfLarge: boolean;
}

export interface Sources {
  readonly before: string | undefined;
  readonly after: string | undefined;
}

export interface FileDiff {
  readonly file: DiffedFile;
  readonly notes: readonly string[];
  /** Set for pictures, and for files that have no lines to show. */
  readonly summaries?: { readonly before: Summary | undefined; readonly after: Summary | undefined };
  /** Whether there are lines, which `evenIfLarge` would show. */
  readonly isHeldBack?: boolean;
  /** Whether the hunks are git's own and complete, so that lines can be staged by their numbers. */
  readonly isExact?: boolean;
  /** Both versions as a whole, for colouring. */
  readonly sources?: Sources;
}

export function literal(path: string): string {
  return `:(literal)${path}`;
}

/** The versions of a file on the two sides, without its lines. Undefined if they are the same. */
export function findFile(comparison: Comparison, file: ListedFile): Promise<DiffedFile | undefined> {
  return diffOne(comparison, file, { hunks: false });
}

/** All that is shown of a file that `findFile` gave. */
export async function readDiff(
  comparison: Comparison,
  file: DiffedFile,
  reading: Reading,
): Promise<FileDiff> {
  const { commit, to, staged } = comparison.sides;
  const isInWorkTree = commit === undefined && to === undefined && !staged;
  const notes = modeNotes(file);
  if (file.before?.oid === file.after?.oid && file.status !== 'type-changed') {
    const isDirty = file.after?.kind === 'submodule' && file.status === 'modified';
    notes.push(
      isDirty ? 'Files inside this submodule have changed. Commit them there.' : 'The content is the same.',
    );
    return { file, notes };
  }

  const [before, after] = await Promise.all([
    file.before && readContent(comparison, file.before, false),
    file.after && readContent(comparison, file.after, isInWorkTree),
  ]);
  const contents = [before, after].filter((content) => content !== undefined);
  const summaries = { before: before && summaryOf(before), after: after && summaryOf(after) };
  const isPicture = Boolean(summaries.before?.picture ?? summaries.after?.picture);
  const size = Math.max(...contents.map((content) => content.size));
  if (size > MOST_BYTES)
    return { file, summaries, notes: [...notes, 'This file is too large to compare here.'] };
  if (!contents.every(isPlainFile)) return { file, summaries, notes };

  const isUtf16 = contents.every(({ bytes }) => utf16Of(bytes) !== undefined);
  const isBinary = !isUtf16 && contents.some(({ bytes }) => bytes?.subarray(0, 8000).includes(0));
  if (size > ASK_BYTES && !isBinary && !reading.evenIfLarge)
    return { file, summaries, notes: [...notes, 'This file is large.'], isHeldBack: true };
  if (isBinary) return { file, summaries, notes: isPicture ? notes : [...notes, 'This file is binary.'] };

  const context = reading.wholeFile ? MOST_LINES : 3;
  if (isUtf16) {
    const hunks = hunksBetween(utf16Text(before), utf16Text(after), context, reading.ignoreSpaces);
    notes.push('This text is in UTF-16, which git treats as binary.');
    return hunks ? { file: { ...file, hunks }, notes } : { file, summaries, notes };
  }

  const ignoreWhitespace = reading.ignoreSpaces ? 'all' : undefined;
  const { patch = '', ...found } =
    (await diffOne(comparison, file, { hunks: 'text', context, ignoreWhitespace })) ?? file;
  const diffed = { ...found, hunks: await hunksIn(patch) };
  if (diffed.binary) return { file, summaries, notes: [...notes, 'Git treats this file as binary.'] };
  const count = diffed.hunks.reduce((sum, { lines }) => sum + lines.length, 0);
  if (count > MOST_LINES)
    return { file, summaries, notes: [...notes, `${counted(count, 'line')} are too many to show here.`] };
  notes.push(...textNotes(patch, size));
  return {
    file: diffed,
    notes,
    summaries: isPicture ? summaries : undefined,
    isExact: !reading.ignoreSpaces,
    sources: size > MOST_COLOURED_BYTES ? undefined : { before: utf8Text(before), after: utf8Text(after) },
  };
}

async function diffOne(
  { git, top, sides }: Comparison,
  { path, before, status }: ListedFile,
  options: Pick<DiffOptions, 'hunks' | 'context' | 'ignoreWhitespace'>,
): Promise<DiffedFile | undefined> {
  const paths = [...new Set([path, before?.path ?? path])].map(literal);
  const moves = status === 'copied' ? 'copies' : 'renames';
  const { files } = await git
    .repo(top)
    .diff({ ...sides, ...options, paths, detect: paths[1] ? moves : 'none' });
  return files.find((file) => file.path === path);
}

function modeNotes({ before, after, status, similarity }: DiffedFile): string[] {
  const notes: string[] = [];
  if (before && similarity !== undefined) {
    const verb = status === 'copied' ? 'Copied' : 'Renamed';
    notes.push(`${verb} from ${before.path}${similarity < 100 ? `, and ${similarity}% the same` : ''}.`);
  }
  if (after?.kind === 'executable' && before?.kind !== 'executable')
    notes.push('Made executable (mode 755).');
  if (after?.kind === 'file' && before?.kind === 'executable') notes.push('Made not executable (mode 644).');
  return notes;
}

function textNotes(patch: string, size: number): string[] {
  if (size === 0) return ['This file is empty.'];
  if (patch === '') return ['Only white space differs.'];
  const hasStrayBytes = /[\udc80-\udcff]/u.test(patch);
  return hasStrayBytes
    ? ['This text is not UTF-8. Bytes that cannot be read are shown by their numbers, as in <E9>.']
    : [];
}

/** The encoding that a byte order mark names. */
function utf16Of(bytes: Uint8Array | undefined): string | undefined {
  if (bytes?.[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes?.[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}

function utf8Text(content: Content | undefined): string | undefined {
  return content && new TextDecoder('utf-8', { ignoreBOM: true }).decode(content.bytes);
}

function utf16Text(content: Content | undefined): string {
  return new TextDecoder(utf16Of(content?.bytes)).decode(content?.bytes);
}
