import { dirname } from '../primitives/path.ts';
import { sparseFile } from '../repository/index/sparse.ts';
import { lastMatch, parsePatterns, type Pattern } from '../repository/rules/patterns.ts';
import type { Repository } from '../repository/repository.ts';
import { warnIfMisread } from '../repository/rules/saved-text.ts';
import { Cone } from '../repository/rules/cone.ts';

/** Which tracked paths a sparse checkout keeps in the work tree. */
export interface SparseRules {
  /** `isDirectory` is for a submodule. */
  includes(path: string, isDirectory?: boolean): boolean;
}

/** Undefined unless sparse checkout is on and has a file of patterns. */
export function loadSparseRules(repo: Repository): SparseRules | undefined {
  const patterns = repo.config.bool('core.sparseCheckout') ? readSparsePatterns(repo) : undefined;
  return patterns && sparseRulesOf(repo, patterns, repo.config.bool('core.sparseCheckoutCone') ?? false);
}

export function readSparsePatterns(repo: Repository): Pattern[] | undefined {
  const bytes = repo.volume.readFile(sparseFile(repo));
  const name = repo.displayPath(sparseFile(repo));
  if (bytes !== undefined) warnIfMisread(repo.invocation, bytes, name);
  return bytes && parsePatterns(bytes, '', name);
}

/** In cone mode, gives a `Cone`. Patterns that do not form one get a warning, and are matched one by one. */
export function sparseRulesOf(
  repo: Repository,
  patterns: readonly Pattern[],
  coneMode: boolean,
): SparseRules {
  const ignoreCase = repo.config.bool('core.ignoreCase') ?? false;
  const cone = coneMode ? Cone.from(patterns, ignoreCase) : undefined;
  if (cone instanceof Cone) return cone;
  if (cone !== undefined) {
    repo.invocation.warn(cone);
    repo.invocation.warn('disabling cone pattern matching');
  }
  return patternRules(patterns, ignoreCase);
}

/** Matches patterns one by one. A path that none matches is included if its directory is. */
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
