import { dirname } from '../primitives/path.ts';
import { lastMatch, parsePatterns, type Pattern } from '../repository/patterns.ts';
import type { Repository } from '../repository/repository.ts';

/** Which tracked paths a sparse checkout keeps in the work tree. */
export interface SparseRules {
  /** `isDirectory` is for a submodule. */
  includes(path: string, isDirectory?: boolean): boolean;
}

export function sparseFile(repo: Repository): string {
  return `${repo.gitDir}/info/sparse-checkout`;
}

/** Undefined unless sparse checkout is on and has a file of patterns. */
export function loadSparseRules(repo: Repository): SparseRules | undefined {
  const bytes = repo.config.bool('core.sparseCheckout') ? repo.volume.readFile(sparseFile(repo)) : undefined;
  return (
    bytes &&
    patternRules(parsePatterns(bytes, '', sparseFile(repo)), repo.config.bool('core.ignoreCase') ?? false)
  );
}

/** A path that no pattern speaks of shares the fate of its directory. */
function patternRules(patterns: readonly Pattern[], ignoreCase: boolean): SparseRules {
  const directories = new Map([['', false]]);
  const includesDirectory = (path: string): boolean => {
    const included = directories.get(path) ?? includes(path, true);
    directories.set(path, included);
    return included;
  };
  const includes = (path: string, isDirectory = false): boolean => {
    const pattern = lastMatch(patterns, path, isDirectory, ignoreCase);
    return pattern === undefined ? includesDirectory(dirname(path)) : !pattern.negated;
  };
  return { includes };
}
