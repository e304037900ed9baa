import { fatal } from '../primitives/errors.ts';
import { encodeText } from '../primitives/text.ts';
import { subjectOf, type Signature } from '../repository/objects/commit.ts';
import { ZERO_OID, type Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { resolveCommit } from '../history/revisions/revisions.ts';
import { traceFile } from './blame/request.ts';
import { Mailmap } from './log/mailmap.ts';

export interface BlameOptions {
  /** From the top of the work tree. */
  readonly path: string;
  /** The commit whose file is blamed. By default, the file in the work tree. */
  readonly revision?: string;
  /** A text to blame in the place of the work tree's file, such as an editor's unsaved one. It excludes `revision`. */
  readonly contents?: string;
  /** Whether a line that changed only in its whitespace counts as unchanged. */
  readonly ignoreWhitespace?: boolean;
  /** Follows only the first parent of each merge. */
  readonly firstParent?: boolean;
}

export interface BlamedCommit {
  readonly oid: Oid;
  /** As `.mailmap` corrects it. */
  readonly author: Signature;
  /** The message's first paragraph, on one line. */
  readonly subject: string;
}

export interface BlamedLine {
  /** With its line ending. */
  readonly text: string;
  /** The commit that last changed the line. Undefined if that is not committed yet. */
  readonly commit: BlamedCommit | undefined;
  /** The file's path in that commit. */
  readonly path: string;
  /** The line's number in that commit, from 1. */
  readonly line: number;
}

export interface BlameOutcome {
  /** Every line of the file, in order. */
  readonly lines: readonly BlamedLine[];
}

/** Finds the commit that last changed each line of a file, through renames. */
export async function blame(repo: Repository, options: BlameOptions): Promise<BlameOutcome> {
  const { path, revision, contents, firstParent } = options;
  const oid = revision === undefined ? undefined : resolveCommit(repo, revision);
  if (revision !== undefined && oid === undefined)
    throw fatal('unknown-revision', `bad revision '${revision}'`);
  const { lines, attributions } = await traceFile(repo, {
    path,
    firstParent,
    tips: oid === undefined ? [] : [{ oid, name: revision, excluded: false }],
    contents: contents === undefined ? undefined : { bytes: encodeText(contents), name: path },
    text: { textconv: false, ignoreWhitespace: options.ignoreWhitespace ? 'all' : undefined },
  });

  const mailmap = new Mailmap(repo);
  const commits = new Map<Oid, BlamedCommit>();
  for (const { commit } of new Set(attributions.map(({ stop }) => stop.revision))) {
    const { oid, author, message } = commit;
    if (oid !== ZERO_OID)
      commits.set(oid, { oid, author: mailmap.proper(author), subject: subjectOf(message) });
  }
  return {
    lines: attributions
      .toSorted((a, b) => a.line - b.line)
      .map(({ line, at, stop }) => ({
        text: lines[line] ?? '',
        commit: commits.get(stop.revision.oid),
        path: stop.side.path,
        line: at + 1,
      })),
  };
}
