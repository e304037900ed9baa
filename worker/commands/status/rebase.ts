import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { branchUnder } from '../../repository/state/operation-state.ts';
import { readText } from '../../storage/files.ts';

/** How far a rebase has come. */
export interface RebaseProgress {
  /** The branch that is being rebased. Undefined if HEAD was detached. */
  readonly branch: string | undefined;
  /** The new base. */
  readonly onto: Oid | undefined;
  /** The step at which it has stopped, from 1. */
  readonly step: number;
  /** How many steps there are in all. */
  readonly total: number;
  /** The commit of that step. Undefined for a step that has none, such as `break`. */
  readonly commit: Oid | undefined;
}

/** Git has two kinds of rebase, each with its own directory and its own names for the two numbers. */
export function rebaseProgress({ volume, gitDir, refs }: Repository): RebaseProgress {
  const read = (ofMerge: string, ofApply: string): string | undefined =>
    (
      readText(volume, `${gitDir}/rebase-merge/${ofMerge}`) ??
      readText(volume, `${gitDir}/rebase-apply/${ofApply}`)
    )?.trim();
  return {
    branch: branchUnder('rebase', volume, gitDir),
    onto: read('onto', 'onto'),
    step: Number(read('msgnum', 'next')) || 0,
    total: Number(read('end', 'last')) || 0,
    commit: refs.resolve('REBASE_HEAD'),
  };
}
