import { joinPath } from '../primitives/path.ts';
import { IgnoreRules } from '../repository/rules/ignore.ts';
import { Index } from '../repository/index/index.ts';
import type { Pattern } from '../repository/rules/patterns.ts';
import type { Repository } from '../repository/repository.ts';

export interface ListIgnoredOptions {
  /** The paths to ask about, from the top of the work tree. They need not exist. A final slash means a directory. */
  readonly paths: readonly string[];
}

export interface IgnoredPath {
  readonly path: string;
  /** The rule that ignores it, as it is written. */
  readonly pattern: string;
  /** The file that holds the rule. */
  readonly source: string;
  readonly line: number;
}

/** Those of some paths that are ignored. A tracked path never is. */
export function listIgnored(repo: Repository, { paths }: ListIgnoredOptions): IgnoredPath[] {
  const ruleFor = ignoreTest(repo, repo.readIndex());
  return paths.flatMap((path) => {
    const rule = ruleFor(path);
    return rule?.negated === false ? { path, pattern: rule.text, source: rule.source, line: rule.line } : [];
  });
}

/** Finds the rule that decides about a path, which may be a negated one. */
export function ignoreTest(repo: Repository, index = new Index()): (path: string) => Pattern | undefined {
  const top = repo.requireWorkTree();
  const rules = new IgnoreRules(repo, { index });
  return (written) => {
    const path = written.replace(/\/$/, '');
    if (path === '' || index.has(path) || index.hasUnder(path)) return undefined;
    return rules.match(
      path,
      path !== written || repo.volume.lstat(joinPath(top, path))?.type === 'directory',
    );
  };
}
