import { basename } from '../../primitives/path.ts';
import { readText } from '../../storage/files.ts';
import type { Volume } from '../../storage/volume.ts';

const MAC_NAMES = /^(\.|Icon\r$)/;
const WINDOWS_NAMES = /^(desktop\.ini|(eh)?thumbs\.db)$/i;

/**
 * Whether a file among refs or reflogs was left there by a file manager, such as `.DS_Store` or `._main`. Windows'
 * names are valid for a ref, so there the content decides.
 */
export function isStrayFile(volume: Volume, path: string): boolean {
  const name = basename(path);
  if (MAC_NAMES.test(name)) return true;
  return WINDOWS_NAMES.test(name) && !/^(ref:|[0-9a-f]{40})/.test(readText(volume, path) ?? '');
}
