import { fatal, GitError } from '../primitives/errors.ts';

const MOST_NAMED = 5;

export function storeTooNew(): GitError {
  return fatal('store-too-new', 'the store was written by a newer version of Switchyard', {
    hint: 'It was left untouched. Reload the page, or update Switchyard.',
  });
}

export function storeDeleted(): GitError {
  return fatal('store-deleted', 'the store was deleted, by another tab or by the browser', {
    hint: 'The next call starts with an empty store.',
  });
}

export function corruptStore(what: string, paths: readonly string[] = []): GitError {
  return fatal('corrupt-store', `the store is damaged: ${what}`, {
    paths,
    hint: 'Nothing was changed. `checkStore` names all that is damaged, and `repairStore` clears it away. The app offers both under Repositories.',
  });
}

export function damagedFiles(paths: readonly string[]): GitError {
  const names = paths.slice(0, MOST_NAMED).map((path) => `'${path}'`);
  if (paths.length > MOST_NAMED) names.push(`${paths.length - MOST_NAMED} more`);
  return corruptStore(`the bytes of ${names.join(', ') || 'a file'} are lost`, paths);
}

export function unreadableFile(cause: unknown): GitError {
  return fatal('storage-disconnected', 'the browser could not read a stored file', {
    hint: 'Nothing was changed. Try again.',
    cause,
  });
}

/** What `read` gives, or undefined if stored bytes could not be had. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    const code = error instanceof GitError ? error.code : undefined;
    if (code === 'corrupt-store' || code === 'storage-disconnected') return undefined;
    throw error;
  }
}
