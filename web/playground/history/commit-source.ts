import type { LoggedCommit } from '../../client/index.ts';

/** Numbered commits for a list to show. They may arrive after they are asked for. */
export interface CommitSource {
  /** How many rows are known to exist. */
  readonly count: number;
  /** Whether `count` is final. */
  readonly isCounted: boolean;
  readonly isBusy: boolean;
  /** Why the last read failed. Nothing more is read until `retry`. */
  readonly problem: string | undefined;
  /** Undefined until the row has been read. */
  at(row: number): LoggedCommit | undefined;
  rowOf(oid: string): number | undefined;
  /** Says which rows are in sight, so that they get read. */
  want(first: number, last: number): void;
  retry(): void;
  /** Aborts what is being read. */
  close(): void;
}
