import type { Commit } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { Nodes } from './node.ts';
import { Range } from './range.ts';
import { finish } from './work.ts';

// This is all of walking that the worker's core needs. walk.ts has the rest.

/** A range by the ids of commits. Peel tags first. */
export interface PlainRange {
  readonly include: readonly Oid[];
  /** What these reach is left out. */
  readonly exclude?: readonly Oid[];
  /** Follows only the first parent of what is included. */
  readonly firstParent?: boolean;
}

/** The commits of a range, with nothing filtered: the newest first among those whose child has been given. */
export function* walkCommits(repo: Repository, plain: PlainRange): Generator<Commit> {
  const { include, exclude = [], firstParent } = plain;
  const nodes = new Nodes(repo.objects);
  const starts = [
    ...exclude.map((oid) => ({ node: nodes.get(oid), excluded: true })),
    ...include.map((oid) => ({ node: nodes.get(oid), excluded: false })),
  ];
  const range = new Range(starts, { firstParent });
  for (const node of range.hasExclusions ? finish(range.whole()) : range.asNeeded()) yield node.commit;
}
