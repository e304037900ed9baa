/** What a host's errors mean to a mirror. Node's have a `code`, and the browser's a `name`. */
import { fatal, GitError } from '../../../primitives/errors.ts';
import type { SkippedPath } from '../options.ts';

export type Fault = 'absent' | 'exists' | 'not-empty' | 'name' | 'busy' | 'refused' | 'denied' | 'full';

const FAULTS: Readonly<Record<Fault, readonly string[]>> = {
  absent: ['ENOENT', 'ENOTDIR', 'NotFoundError'],
  exists: ['EEXIST', 'EISDIR', 'TypeMismatchError'],
  'not-empty': ['ENOTEMPTY', 'InvalidModificationError'],
  name: ['ENAMETOOLONG', 'EINVAL', 'EILSEQ', 'TypeError'],
  busy: ['EBUSY', 'EAGAIN', 'NotReadableError', 'NoModificationAllowedError', 'InvalidStateError'],
  refused: ['EACCES', 'EPERM', 'ELOOP', 'EFBIG', 'ERR_FS_FILE_TOO_LARGE', 'SecurityError', 'AbortError'],
  denied: ['EROFS', 'NotAllowedError'],
  full: ['ENOSPC', 'EDQUOT', 'QuotaExceededError'],
};

export function faultOf(error: unknown): Fault | undefined {
  const { code, name, message } = Object(error) as Partial<Record<string, unknown>>;
  // Some hosts pass on only a message, which starts with the code.
  const words = [code, /^E[A-Z]+\b/.exec(String(message))?.[0], name];
  for (const word of words) {
    const found = Object.entries(FAULTS).find(([, known]) => known.includes(String(word)));
    if (found) return found[0] as Fault;
  }
  return undefined;
}

/** For a `catch`, where it is no fault that something is missing. */
export function unlessAbsent(error: unknown): undefined {
  if (faultOf(error) !== 'absent') throw error;
  return undefined;
}

/** Why one path has to be left out. If the error concerns the whole folder, this throws. */
export function skipFor(path: string, error: unknown): SkippedPath {
  const fault = error instanceof GitError ? undefined : faultOf(error);
  if (fault === undefined || fault === 'denied' || fault === 'full') throw folderError(path, error);
  if (fault === 'name') return badName(path, reasonOf(error));
  if (fault === 'not-empty') return inTheWay(path);
  if (fault !== 'refused') return busy(path);
  return { path, reason: 'refused', message: `the folder refused '${path}': ${reasonOf(error)}` };
}

export function badName(path: string, why: string): SkippedPath {
  return { path, reason: 'name', message: `the name '${path}' cannot be on both sides: ${why}` };
}

export function busy(path: string): SkippedPath {
  return { path, reason: 'busy', message: `'${path}' was being changed in the folder` };
}

export function inTheWay(path: string): SkippedPath {
  return { path, reason: 'in-the-way', message: `something that is not mirrored is in the way at '${path}'` };
}

/** The error that ends a sync. */
export function folderError(path: string, cause: unknown): GitError {
  if (cause instanceof GitError) return cause;
  const fault = faultOf(cause);
  const paths = path === '' ? [] : [path];
  if (fault === 'full') {
    return fatal('folder-full', `the folder has no room for '${path}'`, {
      paths,
      hint: 'The store has all of your work. Make room, and sync again.',
    });
  }
  if (fault === 'denied' || fault === 'refused') {
    return fatal('folder-denied', `there is no permission to use the folder: ${reasonOf(cause)}`, {
      paths,
      hint: "Get it back, for a handle by `requestPermission({ mode: 'readwrite' })`, and sync again. Or stop the mirror.",
    });
  }
  const what = path === '' ? 'the folder' : `'${path}' in the folder`;
  return fatal('folder-unavailable', `cannot use ${what}: ${reasonOf(cause)}`, {
    paths,
    hint: 'Check that the folder is still there, and sync again. Or stop the mirror.',
  });
}

function reasonOf(error: unknown): string {
  return String((Object(error) as Partial<Error>).message ?? error);
}
