import { compareTrees } from '../../diff/compare.ts';
import { oldPathOf, type FilePair } from '../../diff/pairs.ts';
import { findRenames } from '../../diff/renames.ts';
import { nodesOf } from '../../history/indexed-nodes.ts';
import { Trail } from '../../history/path-changes.ts';
import { isWithin } from '../../primitives/path.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { listLeaves, type PathFilter } from '../../repository/objects/tree-walk.ts';

/** A path with all that lies below it. */
function onlyPath(path: string): PathFilter {
  return {
    matches: (other) => isWithin(path, other),
    mayMatchUnder: (other) => isWithin(other, path) || isWithin(path, other),
  };
}

/** One file's changes, asked for from the newest to the oldest. Its path changes where it was renamed or copied. */
export class Follower {
  private trail: Trail | undefined;

  constructor(
    private readonly repo: Repository,
    public path: string,
    private readonly threshold?: number,
  ) {}

  changes(from: Oid | undefined, to: Oid): FilePair[] {
    const { repo } = this;
    if (from !== undefined && this.isSameIn(from, to)) return [];
    const pairs = compareTrees(repo, from, to, { paths: onlyPath(this.path) });
    const [added] = pairs;
    if (from === undefined || added?.status !== 'A' || added.path !== this.path) return pairs;
    const others = compareTrees(repo, from, to).filter(({ before }) => before);
    const changed = new Set(others.map(({ path }) => path));
    const unchanged = listLeaves(repo.objects, from).filter(({ path }) => !changed.has(path));
    const options = { detect: 'copies', unchanged, threshold: this.threshold } as const;
    const moved = findRenames(repo, [...others, added], options).at(-1) ?? added;
    this.path = oldPathOf(moved);
    return [moved];
  }

  /** Most commits leave the file alone, which shows without parsing their trees. */
  private isSameIn(from: Oid, to: Oid): boolean {
    if (this.path === '') return from === to;
    if (this.trail?.path !== this.path) this.trail = new Trail(nodesOf(this.repo), this.path);
    return this.trail.differingEnds(from, to) === undefined;
  }
}
