import type { Repository } from '../repository.ts';

/** What goes before and after a short name to make a full one, in the order of gitrevisions(7). */
const RULES = [
  ['', ''],
  ['refs/', ''],
  ['refs/tags/', ''],
  ['refs/heads/', ''],
  ['refs/remotes/', ''],
  ['refs/remotes/', '/HEAD'],
] as const;

/** The full names that a short one could stand for, best first, whether they exist or not. */
export function candidateRefs(name: string): string[] {
  return RULES.map(([before, after]) => before + name + after);
}

/** Every existing ref that a short name may mean, best first, with symbolic refs followed. */
export function existingRefs(repo: Repository, shortName: string): string[] {
  return candidateRefs(shortName).flatMap((name) => {
    const value = repo.refs.read(name);
    const end = value && repo.refs.follow(name);
    if (end?.oid !== undefined) return end.name;
    if (value?.kind === 'symbolic' && name !== 'HEAD')
      repo.invocation.warn(`ignoring dangling symref ${name}`);
    else if (value?.kind === 'broken' && name.includes('/'))
      repo.invocation.warn(`ignoring broken ref ${name}`);
    return [];
  });
}

/** The shortest name that means a ref and no other. Unless `strict`, it need only mean that ref first. */
export function shortenRef(repo: Repository, fullName: string, strict = false): string {
  // Git 2.39 never shortens `refs/remotes/origin/HEAD` to `origin`.
  for (const [before] of RULES.slice(1, -1).reverse()) {
    if (!fullName.startsWith(before) || fullName === before) continue;
    const candidates = candidateRefs(fullName.slice(before.length));
    const rivals = strict ? candidates : candidates.slice(0, candidates.indexOf(fullName));
    if (!rivals.some((name) => name !== fullName && repo.refs.exists(name)))
      return fullName.slice(before.length);
  }
  return fullName;
}
