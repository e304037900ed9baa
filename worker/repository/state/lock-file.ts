import { fatal } from '../../primitives/errors.ts';
import { dirname } from '../../primitives/path.ts';
import { makeDirectories } from '../../storage/files.ts';
import { VolumeError, type Volume } from '../../storage/volume.ts';

/** Fails as git does if `<path>.lock` is there. `context` goes before git's sentence. */
export function checkUnlocked(volume: Volume, path: string, context = ''): void {
  if (volume.lstat(`${path}.lock`) !== undefined) throw locked(path, context);
}

/** Replaces a file as git does: through `<path>.lock`, so that no reader sees half of it. */
export function replaceFile(volume: Volume, path: string, bytes: Uint8Array, context = ''): void {
  makeDirectories(volume, dirname(path));
  const lock = `${path}.lock`;
  try {
    volume.writeFile(lock, bytes, { exclusive: true });
  } catch (error) {
    throw error instanceof VolumeError && error.code === 'EEXIST' ? locked(path, context) : error;
  }
  try {
    volume.rename(lock, path);
  } catch (error) {
    volume.unlink(lock);
    throw error;
  }
}

function locked(path: string, context: string): Error {
  return fatal('locked', `${context}Unable to create '${path}.lock': File exists.`, {
    hint: 'Another git process seems to be at work here. If none is, remove that file and try again.',
  });
}
