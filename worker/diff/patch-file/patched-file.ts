import type { Hunk, HunkLine } from '../../libgit2/hunks.ts';
import type { Mode } from '../../repository/objects/tree.ts';

export interface ParsedLine extends HunkLine {
  /** Its line in the patch, counted from 1. */
  readonly number: number;
}

export interface ParsedHunk extends Hunk {
  readonly lines: readonly ParsedLine[];
  /** The hunk as the patch has it, from its `@@` line on. */
  readonly source: string;
}

/** One direction of a binary patch: the whole content, or instructions to make it from the other side. */
export interface BinaryHunk {
  readonly method: 'literal' | 'delta';
  readonly bytes: Uint8Array;
}

/** What a patch says of a file, before or after. */
export interface PatchedSide {
  readonly path: string;
  readonly mode: Mode | undefined;
}

/** What a patch does to one file. */
export interface PatchedFile {
  /** Undefined if the file is created. */
  readonly before: PatchedSide | undefined;
  /** Undefined if the file is deleted. */
  readonly after: PatchedSide | undefined;
  /** The blobs that the `index` line names, often abbreviated. */
  readonly ids?: { readonly before: string; readonly after: string } | undefined;
  readonly move?: 'rename' | 'copy' | undefined;
  /** The similarity of a move, or the dissimilarity of a rewrite, in percent. */
  readonly score?: number | undefined;
  readonly hunks: readonly ParsedHunk[];
  /** It has neither direction if the patch only says that the files differ. */
  readonly binary?: { readonly forward?: BinaryHunk; readonly backward?: BinaryHunk } | undefined;
  /** Set for a plain diff that only adds lines to nothing, and so does not tell whether the file exists. */
  readonly mayCreate?: boolean;
}

/** The file's later name, or for a deletion its only one. */
export function pathOf({ before, after }: PatchedFile): string {
  return (after ?? before)?.path ?? '';
}

const OPPOSITE = { ' ': ' ', '+': '-', '-': '+' } as const;

/** The same change, undone. */
export function reversedFile(file: PatchedFile): PatchedFile {
  const { before, after, ids, binary } = file;
  const hunks = file.hunks.map((hunk) => ({
    ...hunk,
    oldStart: hunk.newStart,
    oldCount: hunk.newCount,
    newStart: hunk.oldStart,
    newCount: hunk.oldCount,
    lines: hunk.lines.map((line) => ({ ...line, kind: OPPOSITE[line.kind] })),
  }));
  return {
    ...file,
    before: after,
    after: before,
    ids: ids && { before: ids.after, after: ids.before },
    binary: binary && { forward: binary.backward, backward: binary.forward },
    hunks,
    mayCreate: false,
  };
}

/** Whether the lines that a patch expects to find end in CRLF. */
export function expectsCrlf({ hunks }: PatchedFile): boolean {
  return hunks.some(({ lines }) => lines.some(({ kind, text }) => kind !== '+' && text.endsWith('\r\n')));
}
