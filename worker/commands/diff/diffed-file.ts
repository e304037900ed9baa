import { configuredText, Differ, type FilePatch } from '../../diff/differ.ts';
import type { FilePair, Side } from '../../diff/pairs.ts';
import type { DiffAlgorithm, IgnoredWhitespace } from '../../libgit2/diff.ts';
import type { Hunk } from '../../libgit2/hunks.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { entryKind, type TreeEntryKind } from '../ls-tree.ts';

/** How the lines of two texts are compared. */
export interface LineComparison {
  /** Unchanged lines around each change. By default `diff.context`, or else 3. */
  readonly context?: number;
  /** How lines are matched up. By default `diff.algorithm`, or else `myers`. */
  readonly algorithm?: DiffAlgorithm;
  /** Which differences in whitespace do not count. */
  readonly ignoreWhitespace?: IgnoredWhitespace;
}

export interface DiffedVersion {
  /** From the top of the work tree. */
  readonly path: string;
  readonly kind: TreeEntryKind;
  /** For a file in the work tree, the id that it would get. */
  readonly oid: Oid;
}

export interface DiffedFile {
  /** From the top of the work tree. After a rename or a copy, the new path. */
  readonly path: string;
  /** An unmerged file in the work tree is compared with our side of the conflict. */
  readonly status: 'added' | 'copied' | 'deleted' | 'modified' | 'renamed' | 'type-changed' | 'unmerged';
  /** Undefined for a file that was added. */
  readonly before: DiffedVersion | undefined;
  /** Undefined for a file that was deleted. */
  readonly after: DiffedVersion | undefined;
  /** How much of a renamed or copied file is the same, in percent. */
  readonly similarity: number | undefined;
  /** Undefined if hunks were not asked for. A binary file has none. */
  readonly binary: boolean | undefined;
  readonly hunks: readonly Hunk[];
  /** With `hunks: 'text'`: the hunks as a unified diff has them, from the first `@@` on. Both counts are always given. */
  readonly patch?: string;
}

const STATUSES = {
  A: 'added',
  C: 'copied',
  D: 'deleted',
  M: 'modified',
  R: 'renamed',
  T: 'type-changed',
  U: 'unmerged',
} as const;

export function differFor(repo: Repository, options: LineComparison): Differ {
  const usual = configuredText(repo.config);
  const { context = usual.context, algorithm = usual.algorithm, ignoreWhitespace } = options;
  if (!Number.isInteger(context) || Number(context) < 0)
    throw fatal('invalid-argument', 'context must be a whole number from 0 up');
  return new Differ(repo, { ...usual, context, algorithm, ignoreWhitespace, textconv: false });
}

/** A pair as callers get it. Without a patch, it has no hunks. */
export function diffedFile(pair: FilePair, patch?: FilePatch, isUnmerged = false): DiffedFile {
  return {
    path: pair.path,
    status: STATUSES[isUnmerged ? 'U' : pair.status],
    before: versionOf(pair.before),
    after: versionOf(pair.after),
    similarity: pair.score,
    binary: patch?.texts.binary,
    hunks: patch?.hunks ?? [],
  };
}

/** The same file, with its hunks as one text. */
export function withPatch(file: DiffedFile): DiffedFile {
  const parts: string[] = [];
  for (const { oldStart, oldCount, newStart, newCount, heading, lines } of file.hunks) {
    parts.push(`@@ -${oldStart},${oldCount} +${newStart},${newCount} @@${heading && ` ${heading}`}\n`);
    for (const { kind, text } of lines)
      parts.push(kind, text, text.endsWith('\n') ? '' : '\n\\ No newline at end of file\n');
  }
  return { ...file, hunks: [], patch: parts.join('') };
}

function versionOf(side: Side | undefined): DiffedVersion | undefined {
  return side && { path: side.path, kind: entryKind(side.mode), oid: side.oid };
}
