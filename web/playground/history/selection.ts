import type { LoggedCommit } from '../../client/index.ts';

/** The commit that is shown in detail, or the two that are compared. */
export class Selection {
  /** The commit that was chosen last. */
  commit: LoggedCommit | undefined;
  /** The commit that it is compared with. */
  other: LoggedCommit | undefined;
  /** While this is set, every commit that is chosen is compared with it. */
  pinned: LoggedCommit | undefined;
  /** The ids of `other` and `commit`. */
  oids: readonly string[] = [];
  private isSwapped = false;

  constructor(private readonly onChange: () => void) {}

  /** The two commits, the older first unless they were swapped. */
  get comparison(): { from: LoggedCommit; to: LoggedCommit } | undefined {
    const { commit, other } = this;
    if (commit === undefined || other === undefined) return undefined;
    const isOlder = commit.committer.time < other.committer.time || other.parents.includes(commit.oid);
    return isOlder === this.isSwapped ? { from: other, to: commit } : { from: commit, to: other };
  }

  select(commit: LoggedCommit): void {
    this.set(commit, this.pinned);
  }

  /** Compares a commit with the one that was selected. */
  extend(commit: LoggedCommit): void {
    this.set(commit, this.other ?? this.commit);
  }

  pin(commit: LoggedCommit | undefined): void {
    this.pinned = commit;
    this.set(commit ?? this.commit, undefined);
  }

  clear(): void {
    this.pinned = undefined;
    this.set(undefined, undefined);
  }

  swap(): void {
    this.isSwapped = !this.isSwapped;
    this.onChange();
  }

  private set(commit: LoggedCommit | undefined, other: LoggedCommit | undefined): void {
    this.commit = commit;
    this.other = commit === undefined || other?.oid === commit.oid ? undefined : other;
    this.oids = [this.other, commit].flatMap((it) => it?.oid ?? []);
    this.isSwapped = false;
    this.onChange();
  }
}
