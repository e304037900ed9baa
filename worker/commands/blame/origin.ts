import { compareTrees, compareTreeToIndex } from '../../diff/compare.ts';
import { pairOf, type FilePair, type Side } from '../../diff/pairs.ts';
import { findRenames } from '../../diff/renames.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode, sameKind } from '../../repository/objects/tree.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';

/** A line of the file that is blamed, on its way back through history. Lines count from 0. */
export interface Suspect {
  readonly line: number;
  /** Where it is in the version that it has been traced to. */
  at: number;
  /** Whether it was passed through a commit that is ignored, or could not be. */
  mark?: 'ignored' | 'unblamable';
}

/** A file in a commit. */
export interface Origin {
  readonly commit: Commit;
  readonly side: Side;
  /** The lines that have been traced this far, and may be older. */
  suspects: Suspect[];
  /** The version that it was first compared with. */
  previous?: Origin | undefined;
  /** Whether the search ends here, so that its lines may be older. */
  boundary?: boolean;
}

/** One origin for each path of each commit. */
export class Origins {
  private readonly known = new Map<Oid, Map<string, Origin>>();

  constructor(private readonly repo: Repository) {}

  of(commit: Commit, side: Side): Origin {
    const inCommit = this.known.get(commit.oid) ?? new Map<string, Origin>();
    const origin = inCommit.get(side.path) ?? { commit, side, suspects: [] };
    this.known.set(commit.oid, inCommit.set(side.path, origin));
    return origin;
  }

  in(commit: Commit): Origin[] {
    return [...(this.known.get(commit.oid)?.values() ?? [])];
  }

  /** The same file in another commit, under its own path. */
  namesake(commit: Commit, { side: { path, mode } }: Origin): Origin | undefined {
    const found = lookUpPath(this.repo.objects, commit.tree, path);
    return found && sameKind(found.mode, mode)
      ? this.of(commit, { path, mode: found.mode, oid: found.oid })
      : undefined;
  }

  /** What differs from another commit to an origin's. For what is not committed, that is what is staged. */
  changes(commit: Commit, { commit: { oid, tree } }: Origin): FilePair[] {
    return oid === ZERO_OID
      ? compareTreeToIndex(this.repo, commit.tree)
      : compareTrees(this.repo, commit.tree, tree);
  }

  /** The file in another commit that it was renamed from. */
  renamed(commit: Commit, origin: Origin): Origin | undefined {
    const gone = this.changes(commit, origin).filter(
      ({ status, before }) => status === 'D' && before?.mode !== Mode.gitlink,
    );
    const source = findRenames(this.repo, [...gone, pairOf(undefined, origin.side)], {
      detect: 'renames',
    }).at(-1)?.before;
    return source && this.of(commit, source);
  }
}
