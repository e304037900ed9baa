import { fatal, type GitError } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';

export function damaged(problem: string): GitError {
  return fatal('corrupt-pack', `the pack is damaged: ${problem}`);
}

export function missingBase(oid: Oid | undefined): GitError {
  if (oid === undefined) return damaged('a delta has no base');
  return fatal('corrupt-pack', `the pack has a delta on ${oid}, which is missing both there and here`, {
    hint: 'Nothing was stored. If `git fsck` finds no damage here, the server is at fault.',
  });
}
