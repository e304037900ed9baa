import LightningFS from '@isomorphic-git/lightning-fs';
import type { FileCallback, FileSystem } from './file-system.ts';
import { backendOn, type LightningCalls } from './fs-backend.ts';
import { promisesOn } from './fs-promises.ts';
import type { FsQueue } from './fs-queue.ts';

/** The calls whose callback form LightningFS lacks, or has without their options. */
const MORE_CALLBACK_FORMS = [
  'access',
  'appendFile',
  'copyFile',
  'lstat',
  'readlink',
  'readTree',
  'realpath',
  'rm',
  'stat',
  'symlink',
] as const;

/** A LightningFS whose backend is the worker's store, and whose calls are extended to Node's. */
export function createFileSystem(queue: FsQueue): FileSystem {
  const options = { backend: backendOn(queue), defer: true };
  const lightning = new LightningFS('switchyard', options);
  const promises = promisesOn(lightning.promises as unknown as LightningCalls, queue);
  const callbackForms = MORE_CALLBACK_FORMS.map((name) => [name, withCallback(promises[name])]);
  // LightningFS's own callback forms call `promises`, so they are extended with it.
  const extension = { ...Object.fromEntries(callbackForms), promises, constants: promises.constants };
  return Object.assign(lightning, extension) as FileSystem;
}

function withCallback(call: (...args: never[]) => Promise<unknown>): (...args: never[]) => void {
  return (...args) => {
    const callback: unknown = args.pop();
    if (typeof callback !== 'function') throw new TypeError('the last argument must be a callback');
    const answer = callback as FileCallback<unknown>;
    call(...args).then(
      (value) => answer(null, value),
      (error: Error) => answer(error, undefined),
    );
  };
}
