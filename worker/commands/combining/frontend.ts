import type { Commit } from '../../repository/objects/commit.ts';
import type { Repository } from '../../repository/repository.ts';
import { commit } from '../commit.ts';
import type { CommitOptions } from '../commit/options.ts';
import { unheard, type Listener } from './events.ts';

/** What the command line adds to a command that makes commits. */
export interface Frontend {
  readonly tell: Listener;
  /** Runs `commit`. With `quietly`, it shows nothing unless it fails. */
  commit(repo: Repository, options: CommitOptions, quietly?: boolean): Promise<unknown>;
  /** What a to-do list says of a commit, if not its subject. */
  readonly describe?: ((commit: Commit) => string) | undefined;
}

/** The frontend of typed calls, which shows nothing. */
export const headless: Frontend = { tell: unheard, commit: (repo, options) => commit(repo, options) };

/** Offers a prepared message for editing. Where there is no editor at all, it stands as it is, less its comments. */
export function editedIfPossible({ invocation }: Repository): Pick<CommitOptions, 'edit' | 'cleanup'> {
  return (invocation.edit ?? invocation.programs) ? { edit: true } : { edit: false, cleanup: 'strip' };
}
