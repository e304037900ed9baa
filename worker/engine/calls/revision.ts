import { describe, type DescribeOptions, type DescribeOutcome } from '../../commands/describe.ts';
import {
  compareRevisions,
  listSharedBases,
  type CompareRevisionsOptions,
  type Divergence,
} from '../../commands/compare-revisions.ts';
import type { MergeBaseOptions } from '../../commands/merge-base.ts';
import { resolve, type ResolveOptions, type ResolvedRevision } from '../../commands/rev-parse.ts';
import { verifyCommits, type VerifyCommitOptions } from '../../commands/verify.ts';
import type { Verification } from '../../repository/signatures/verify.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface RevisionCommands {
  /** The object that a revision names, or undefined if it names none. */
  resolve(options: ResolveOptions & CallOptions): Promise<ResolvedRevision | undefined>;
  /** The best common ancestors, newest first. Unrelated histories have none. */
  listMergeBases(options: MergeBaseOptions & CallOptions): Promise<Oid[]>;
  /** How many commits a revision is ahead of another, and how many behind. `log` with `a..b` lists them. */
  compare(options: CompareRevisionsOptions & CallOptions): Promise<Divergence>;
  /** Names a commit after the nearest tag that it reaches. */
  describe(options?: DescribeOptions & CallOptions): Promise<DescribeOutcome>;
  /** Checks the signatures of commits, with `programs.verify`. One that is not valid is an outcome, not an error. */
  verify(options: VerifyCommitOptions & CallOptions): Promise<Verification[]>;
}

export default {
  resolve: readsRepository(resolve),
  listMergeBases: readsRepository(listSharedBases),
  compare: readsRepository(compareRevisions),
  describe: readsRepository(describe),
  verify: readsRepository(verifyCommits),
} satisfies CallsOf<RevisionCommands>;

export type { CompareRevisionsOptions, Divergence } from '../../commands/compare-revisions.ts';
export type { DescribeOptions, DescribeOutcome } from '../../commands/describe.ts';
export type { MergeBaseOptions } from '../../commands/merge-base.ts';
export type { ResolvedRevision, ResolveOptions } from '../../commands/rev-parse.ts';
export type { VerifyCommitOptions } from '../../commands/verify.ts';
export type { Verification } from '../../repository/signatures/verify.ts';
