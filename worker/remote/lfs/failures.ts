import type { ErrorCode } from '../../primitives/error-codes.ts';
import { fatal, type GitError } from '../../primitives/errors.ts';
import { quotePath } from '../../primitives/path-quoting.ts';
import { counted, joinLines } from '../../primitives/text.ts';
import type { Pointer } from '../../repository/convert/lfs-pointer.ts';

/** A pointer, and a path at which it was found. */
export interface PointerAt {
  readonly path: string;
  readonly pointer: Pointer;
}

/** A file whose content could not be downloaded or uploaded. */
export interface LfsFailure {
  readonly path: string;
  readonly code: ErrorCode;
  readonly reason: string;
  readonly hint: string | undefined;
}

/** So many different reasons are told. */
const MOST_LINES = 10;

export function failureOf({ path }: PointerAt, { code, message, hint }: GitError): LfsFailure {
  return { path, code, reason: message, hint };
}

/** One line for each reason, with the first file that it holds for. `fate` follows that file's name. */
export function summaryOf(failures: readonly LfsFailure[], fate: string): string[] {
  const groups = new Map<string, { path: string; others: number }>();
  for (const { path, reason } of failures) {
    const group = groups.get(reason);
    if (group) group.others++;
    else groups.set(reason, { path, others: 0 });
  }
  const lines = [...groups].map(([reason, { path, others }]) => {
    const more = others > 0 ? ` (and ${counted(others, 'more file')})` : '';
    return `'${quotePath(path, false)}' ${fate}${more}: ${reason}`;
  });
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES), `in all, Git LFS failed for ${failures.length} files`];
}

/** Throws if there is any failure. The first one gives the code. */
export function checkTransferred(failures: readonly LfsFailure[], verb: 'download' | 'upload'): void {
  const [first] = failures;
  if (first === undefined) return;
  const lines = summaryOf(failures, `could not be ${verb}ed by Git LFS`);
  throw fatal(first.code, lines.join('\n'), {
    paths: failures.map(({ path }) => path),
    hint: first.hint,
    exitCode: 1,
    stderr: joinLines(lines.map((line) => `error: ${line}`)),
  });
}
