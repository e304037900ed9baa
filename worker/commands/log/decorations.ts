import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { wildmatch } from '../../primitives/patterns/wildmatch.ts';

/** Which refs decorate commits. A pattern is a glob, or else a name with all that lies below it. */
export interface DecorationFilter {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Whether refs of every kind count, and `log.excludeDecoration` does not. */
  readonly everything?: boolean;
}

const USUAL = ['HEAD', 'refs/heads', 'refs/tags', 'refs/remotes', 'refs/stash', 'refs/replace'];

/** The full names of the refs at each commit, in the order in which git lists them: HEAD, then last to first. */
export function decorationsOf(repo: Repository, filter: DecorationFilter = {}): Map<Oid, string[]> {
  const { include = [], exclude = [], everything = false } = filter;
  const configured = everything ? [] : repo.config.getAll('log.excludeDecoration');
  const isUnfiltered = include.length + exclude.length + configured.length === 0 && !everything;
  const isWanted = (name: string): boolean => {
    if (matchesAny(exclude, name)) return false;
    if (isUnfiltered || include.length > 0) return matchesAny(isUnfiltered ? USUAL : include, name);
    return !matchesAny(configured, name);
  };

  const decorations = new Map<Oid, string[]>();
  const add = (oid: Oid | undefined, name: string): void => {
    if (oid !== undefined) decorations.set(oid, [name, ...(decorations.get(oid) ?? [])]);
  };
  for (const { name, oid } of repo.refs.list()) if (isWanted(name)) add(repo.objects.peel(oid), name);
  if (isWanted('HEAD')) add(repo.refs.resolve('HEAD'), 'HEAD');
  for (const oid of repo.objects.shallow) add(oid, 'grafted');
  return decorations;
}

function matchesAny(patterns: readonly string[], name: string): boolean {
  return patterns.some((given) => {
    const pattern = (given === 'HEAD' || given.startsWith('refs/') ? given : `refs/${given}`).replace(
      /\/$/,
      '',
    );
    return /[*?[]/.test(pattern)
      ? wildmatch(pattern, name)
      : name === pattern || name.startsWith(`${pattern}/`);
  });
}
