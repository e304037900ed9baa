import type { Git } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import { branchesOnServers } from '../session/servers.ts';
import { counted } from '../text.ts';

/** Commits are counted up to here, so that a long history with no remote costs nothing. */
const MOST_COUNTED = 100;

/** The work in a repository that no server is known to have. */
export interface LocalWork {
  readonly commits: number;
  readonly stashes: number;
  /** Files with changes that are not committed. */
  readonly files: number;
}

/** Commits on a branch or at HEAD that no branch of a server reaches. */
export async function countUnpushed(git: Git, dir: string): Promise<number> {
  const repo = git.repo(dir);
  const [head, published] = await Promise.all([repo.head(), branchesOnServers(repo)]);
  const tips = head.oid === undefined ? ['--branches'] : ['--branches', head.oid];
  const argv = ['rev-list', '--count', `--max-count=${MOST_COUNTED}`, ...tips, '--not', ...published];
  return Number(await new Place(git, dir).output(argv));
}

export async function readLocalWork(git: Git, dir: string): Promise<LocalWork> {
  const repo = git.repo(dir);
  const [commits, stashes, { changes, conflicts, untracked }] = await Promise.all([
    countUnpushed(git, dir),
    repo.stash.list(),
    repo.status({ untracked: 'all', detect: 'none' }),
  ]);
  return { commits, stashes: stashes.length, files: changes.length + conflicts.length + untracked.length };
}

/** As `2 commits, 1 stash and 3 changed files`. Undefined if there is none. */
export function describeLocalWork({ commits, stashes, files }: LocalWork): string | undefined {
  const parts = [
    commits > 0 && `${commits === MOST_COUNTED ? 'at least ' : ''}${counted(commits, 'commit')}`,
    stashes > 0 && `${stashes} ${stashes === 1 ? 'stash' : 'stashes'}`,
    files > 0 && counted(files, 'changed file'),
  ].filter((part) => part !== false);
  return parts.length === 0 ? undefined : new Intl.ListFormat('en-GB').format(parts);
}
