import type { Git, Head, PastCommand, Repo, SparseListing, StatusOutcome } from '../../client/index.ts';
import { resolvePath } from '../paths.ts';
import { readFileStates, type FileState } from './file-states.ts';
import { readHistory, type History } from './history.ts';
import { breathe, Place } from './place.ts';

/** A command that has stopped part of the way. */
export interface Operation {
  readonly name: 'merge' | 'rebase' | 'cherry-pick' | 'revert';
  /** The branch that a rebase will go back to. */
  readonly branch?: string;
}

/** All that the panels show of a repository, read at one time. */
export interface Snapshot {
  /** The top of the work tree, or the git directory of a bare repository. */
  readonly top: string;
  readonly head: Head;
  /** With every untracked file. Undefined in a bare repository. */
  readonly status: StatusOutcome | undefined;
  readonly history: History;
  readonly files: readonly FileState[];
  readonly sparse: SparseListing;
  readonly operation: Operation | undefined;
  /** The undo history, newest first. */
  readonly past: readonly PastCommand[];
}

const MARKERS = { merge: 'MERGE_HEAD', 'cherry-pick': 'CHERRY_PICK_HEAD', revert: 'REVERT_HEAD' } as const;

/** Throws a `GitError` if `cwd` is in no repository, or in one that cannot be read. */
export async function readSnapshot(git: Git, cwd: string, earlier: Snapshot | undefined): Promise<Snapshot> {
  const head = await git.repo(cwd).head();
  const here = new Place(git, cwd);
  const [directories, workTree] = await Promise.all([
    here.output(['rev-parse', '--absolute-git-dir', '--git-common-dir']),
    here.attempt('rev-parse', '--show-toplevel'),
  ]);
  const [gitDir = '', common = ''] = directories.split('\n');
  const top = workTree?.slice(0, -1) ?? gitDir;
  const place = new Place(git, top);
  const repo = git.repo(top);
  const [status, history, files, sparse, operation, past] = await Promise.all([
    workTree === undefined ? undefined : readStatus(repo),
    readHistory(place, { head, gitDir, commonDir: resolvePath(cwd, common) }, earlier?.history),
    workTree === undefined ? [] : readFileStates(place),
    workTree === undefined ? ({ mode: 'off', paths: [] } as const) : repo.sparse.list(),
    readOperation(place, gitDir),
    repo.history.list(),
  ]);
  await breathe();
  return { top, head, status, history, files, sparse, operation, past };
}

/** Finding renames takes contents, which a lazy clone may be unable to download. */
function readStatus(repo: Repo): Promise<StatusOutcome> {
  return repo.status({ untracked: 'all' }).catch(() => repo.status({ untracked: 'all', detect: 'none' }));
}

async function readOperation(place: Place, gitDir: string): Promise<Operation | undefined> {
  const names = await place.git.fs.promises.readdir(gitDir);
  if (names.includes('rebase-merge')) {
    const ref = await place.readText(`${gitDir}/rebase-merge/head-name`);
    return { name: 'rebase', branch: /^refs\/heads\/(.+)/.exec(ref ?? '')?.[1] };
  }
  const name = (['merge', 'cherry-pick', 'revert'] as const).find((it) => names.includes(MARKERS[it]));
  return name && { name };
}
