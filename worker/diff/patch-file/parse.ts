import { readBinaryHunk } from './binary.ts';
import { readGitHeader, readPlainHeader, type FileHeader, type NameOptions } from './headers.ts';
import type { ParsedHunk, ParsedLine, PatchedFile } from './patched-file.ts';
import { corruptPatch, PatchReader } from './reader.ts';

export interface ParseOptions extends NameOptions {
  /** Whether a hunk ends where its lines do, whatever its `@@` line counts. */
  readonly recount?: boolean | undefined;
}

const HUNK_START = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;

/** The files that a patch changes. Text around them, such as a commit's message, is passed over. */
export function parsePatch(text: string, options: ParseOptions = {}): PatchedFile[] {
  const reader = new PatchReader(text);
  const files: PatchedFile[] = [];
  while (!reader.isAtEnd) {
    const line = reader.peek();
    if (line.startsWith('diff --git ')) {
      const header = readGitHeader(reader, options);
      if (header) files.push(readBody(reader, header, options));
    } else if (
      line.startsWith('--- ') &&
      reader.peek(1).startsWith('+++ ') &&
      reader.peek(2).startsWith('@@ -')
    ) {
      const file = readBody(reader, readPlainHeader(reader, options), options);
      files.push({ ...file, mayCreate: file.hunks.length === 1 && file.hunks[0]?.oldCount === 0 });
    } else if (HUNK_START.test(line)) {
      throw corruptPatch(
        `patch fragment without header at line ${reader.number}: ${line.trimEnd()}`,
        disguiseOf(text),
      );
    } else reader.take();
  }
  return files;
}

/** Why a text that is meant to be a patch does not read as one, if that can be told. */
export function disguiseOf(text: string): string | undefined {
  if (/^(\udcff\udcfe|\udcfe\udcff)/.test(text)) return 'The patch is saved as UTF-16. Save it as UTF-8.';
  if (text.startsWith('\ufeff')) return 'Line 1 starts with a byte order mark. Save the patch without it.';
  if (text.includes('\x1b[')) return 'The patch holds colour codes. Make it with --no-color.';
  const at = text.split('\n').findIndex((line) => /^[> \t]+(diff --git |@@ -\d)/.test(line));
  if (at >= 0) return `Line ${at + 1} is quoted or indented. Take that off each line of the patch.`;
  return /\r(?!\n)/.test(text) ? 'The lines of the patch end in CR alone. Save it with LF.' : undefined;
}

function readBody(reader: PatchReader, header: FileHeader, { recount = false }: ParseOptions): PatchedFile {
  const { before, after } = header;
  const hunks: ParsedHunk[] = [];
  while (reader.peek().startsWith('@@ -')) hunks.push(readHunk(reader, recount));
  if (!before && hunks.some(({ oldCount }) => oldCount > 0))
    throw corruptPatch(`new file ${after?.path} depends on old contents`);
  if (!after && hunks.some(({ newCount }) => newCount > 0))
    throw corruptPatch(`deleted file ${before?.path} still has contents`);
  if (hunks.length > 0) return { ...header, hunks };

  if (/^GIT binary patch\r?\n/.test(reader.peek())) {
    reader.take();
    const forward = readBinaryHunk(reader);
    if (!forward) throw corruptPatch(`unrecognized binary patch at line ${reader.number - 1}`);
    return { ...header, hunks, binary: { forward, backward: readBinaryHunk(reader) } };
  }
  if (/^(Binary files|Files) .* differ\r?\n/.test(reader.peek())) return { ...header, hunks, binary: {} };
  if (before && after && !header.move && before.mode === after.mode)
    throw corruptPatch(`patch with only garbage at line ${reader.number}`);
  return { ...header, hunks };
}

function readHunk(reader: PatchReader, recount: boolean): ParsedHunk {
  const first = reader.number;
  const corrupt = (hint: string): Error => corruptPatch(`corrupt patch at line ${reader.number}`, hint);
  const [, oldStart, oldStated = 1, newStart, newStated = 1] = HUNK_START.exec(reader.peek()) ?? [];
  if (oldStart === undefined) throw corrupt('A hunk starts with a line such as `@@ -1,3 +1,4 @@`.');
  reader.take();

  const lines: ParsedLine[] = [];
  let oldCount = 0;
  let newCount = 0;
  const goesOn = (): boolean =>
    recount ? /^[ +\n-]/.test(reader.peek()) : oldCount < Number(oldStated) || newCount < Number(newStated);
  const miscounted = `The hunk at line ${first} has other lines than it counts. If it was edited, try --recount.`;
  while (goesOn()) {
    // Editors and mailers take the space off an empty line of context.
    const line = reader.peek() === '\n' ? ' \n' : reader.peek();
    const kind = line.charAt(0);
    if (kind !== ' ' && kind !== '+' && kind !== '-') throw corrupt(miscounted);
    if (!line.endsWith('\n')) throw corrupt('The last line of the patch has no newline. Add one.');
    if (kind !== '+') oldCount++;
    if (kind !== '-') newCount++;
    if (!recount && (oldCount > Number(oldStated) || newCount > Number(newStated))) throw corrupt(miscounted);
    const { number } = reader;
    reader.take();
    const lacksNewline = reader.peek().startsWith('\\ ');
    if (lacksNewline) reader.take();
    lines.push({ kind, text: line.slice(1, lacksNewline ? -1 : undefined), number });
  }
  if (lines.every(({ kind }) => kind === ' ')) throw corrupt(`The hunk at line ${first} changes nothing.`);
  const source = reader.textSince(first);
  return {
    oldStart: Number(oldStart),
    oldCount,
    newStart: Number(newStart),
    newCount,
    heading: '',
    lines,
    source,
  };
}
