import { equalBytes } from '../../primitives/bytes.ts';
import { readConfigFile } from '../../repository/config/config.ts';
import { endingAttributes } from '../../repository/convert/convert.ts';
import { countLineEndings, crlfToLf } from '../../repository/convert/eol.ts';
import type { IndexEntry } from '../../repository/index/index.ts';
import { isRegular } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { indexOf } from '../../repository/state/undoable.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';

const CR = 13;

/**
 * The `core.autocrlf` that an imported work tree was made with, if no config here has one. Git for Windows keeps it
 * in the system's config, which does not travel with a folder. The index shows it all the same: it has the size
 * that each file had when git last found it unchanged.
 */
export function detectAutocrlf(repo: Repository): 'true' | 'input' | undefined {
  const { config, objects } = repo;
  if (config.entries.some(({ key, value }) => key === 'core.autocrlf' && value !== 'false')) return undefined;
  if (readConfigFile(repo.volume, `${repo.commonDir}/config`).has('core.autocrlf')) return undefined;
  const index = indexOf(repo);
  const workTree = new WorkTree(repo, index);
  const undeclared = index.entries.filter(
    ({ path, mode }) => isRegular(mode) && endingAttributes(workTree.attributes.of(path)).text === undefined,
  );

  const wasConverted = ({ path, oid, stamp }: IndexEntry): boolean => {
    const file = workTree.readIfFile(path);
    if (!file?.includes(CR) || countLineEndings(file).binary || !objects.has(oid)) return false;
    const blob = objects.readBlob(oid);
    const { crlf, loneLf } = countLineEndings(blob);
    // An index that has no size for the file leaves it to the content.
    if (stamp.size === 0) return crlf === 0 && equalBytes(crlfToLf(file, countLineEndings(file)), blob);
    return crlf === 0 && stamp.size > blob.length && stamp.size <= blob.length + loneLf;
  };
  const hasOnlyLf = ({ path }: IndexEntry): boolean => {
    const { crlf, loneLf, binary } = countLineEndings(workTree.readIfFile(path) ?? new Uint8Array());
    return loneLf > 0 && crlf === 0 && !binary;
  };
  if (!undeclared.some(wasConverted)) return undefined;
  const isFromWindows = config.bool('core.fileMode') === false;
  return isFromWindows || !undeclared.some(hasOnlyLf) ? 'true' : 'input';
}
