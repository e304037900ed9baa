/** IndexedDB's events as promises, and its failures as errors with a code. */
import { fatal, GitError } from '../primitives/errors.ts';

/** An open request waits without a word behind another's deletion or upgrade that is blocked. */
const OPEN_TIMEOUT_MS = 30_000;

export function storageUnavailable(what: string, cause?: unknown): GitError {
  return fatal(
    'storage-unavailable',
    `${what} is not available here, as in a sandboxed frame or on a page without HTTPS`,
    {
      hint: "Use the memory store, with `openGit({ storage: 'memory' })`. What it holds is gone when the page closes.",
      cause,
    },
  );
}

export function noRoom(cause: unknown): GitError {
  return fatal('quota-exceeded', 'the browser has no more room for this site', {
    hint: 'Nothing was changed. Delete files or repositories, or forget the undo history with `git undo --clear`.',
    cause,
  });
}

export function storageFailure(cause: unknown): GitError {
  if (cause instanceof GitError) return cause;
  const { name = '', message = '' } = (cause ?? {}) as Partial<DOMException>;
  const detail = (message || name) && ` (${message || name})`;
  if (name === 'SecurityError') return storageUnavailable('IndexedDB', cause);
  if (name === 'QuotaExceededError') return noRoom(cause);
  const hint = 'Nothing was changed. Try again.';
  return name === 'InvalidStateError' || name === 'UnknownError'
    ? fatal('storage-disconnected', `the connection to IndexedDB was lost${detail}`, { hint, cause })
    : fatal('transaction-aborted', `IndexedDB aborted the transaction${detail}`, { hint, cause });
}

/** Waits for a request to open or delete a database. */
export function whenOpen(request: IDBOpenDBRequest): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      request.onsuccess = () => (request.result as IDBDatabase | undefined)?.close();
      reject(
        fatal('storage-disconnected', 'IndexedDB does not answer', {
          hint: 'Close other tabs of this site.',
        }),
      );
    }, OPEN_TIMEOUT_MS);
    request.onsuccess = () => {
      clearTimeout(timer);
      resolve(request.result);
    };
    request.onerror = () => {
      clearTimeout(timer);
      reject(request.error);
    };
  });
}

/** Makes requests in a transaction, and gives back what `ask` returned once all of them are complete. */
export function complete<T>(transaction: IDBTransaction, ask: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    let requests: T;
    transaction.oncomplete = () => resolve(requests);
    // The first request to fail tells why. Those after it only say that they were aborted.
    let failure: DOMException | null | undefined;
    transaction.onerror = ({ target }) => (failure ??= (target as IDBRequest).error);
    transaction.onabort = () => reject(transaction.error ?? failure);
    try {
      requests = ask();
    } catch (error) {
      try {
        // Left alone, the transaction would commit the requests that were made before this one.
        transaction.abort();
        reject(error);
      } catch {
        // It has been aborted already, and its event will tell why.
      }
    }
  });
}
