import type {
  ConfigSetting,
  Git,
  Head,
  RemoteInfo,
  PastCommand,
  Repo,
  SparseListing,
  StatusOutcome,
} from '../../client/index.ts';
import { resolvePath } from '../paths.ts';
import { readFileStates, type FileState } from './file-states.ts';
import { readHistory, readLabelsOnly, type History } from './history.ts';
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
  readonly config: readonly ConfigSetting[];
  readonly remotes: readonly RemoteInfo[];
  /** Without `Detail.graph`, it has labels and no commits. */
  readonly history: History;
  /** Empty without `Detail.trees`. */
  readonly files: readonly FileState[];
  readonly sparse: SparseListing;
  readonly operation: Operation | undefined;
  /** Whether a bisection has been started, and not yet reset. */
  readonly isBisecting: boolean;
  /** The undo history, newest first. */
  readonly past: readonly PastCommand[];
}

/** The parts of a snapshot that only the teaching panels need. Their cost grows with the size of the repository. */
export interface Detail {
  readonly graph: boolean;
  readonly trees: boolean;
}

const MARKERS = { merge: 'MERGE_HEAD', 'cherry-pick': 'CHERRY_PICK_HEAD', revert: 'REVERT_HEAD' } as const;

/** Throws a `GitError` if `cwd` is in no repository, or in one that cannot be read. */
export async function readSnapshot(
  git: Git,
  cwd: string,
  earlier: Snapshot | undefined,
  detail: Detail,
): Promise<Snapshot> {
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
  const readsTrees = detail.trees && workTree !== undefined;
  const [status, config, remotes, history, files, sparse, operation, bisectStart, past] = await Promise.all([
    workTree === undefined ? undefined : readStatus(repo),
    repo.config.list(),
    repo.remote.list(),
    detail.graph
      ? readHistory(place, { head, gitDir, commonDir: resolvePath(cwd, common) }, earlier?.history)
      : readLabelsOnly(place),
    readsTrees ? readFileStates(place) : [],
    readsTrees ? repo.sparse.list() : ({ mode: 'off', paths: [] } as const),
    readOperation(place, gitDir),
    place.readText(`${gitDir}/BISECT_START`),
    repo.history.list(),
  ]);
  await breathe();
  const isBisecting = bisectStart !== undefined;
  return { top, head, status, config, remotes, history, files, sparse, operation, isBisecting, past };
}

/** The value that counts for a key, which is written as git lists it: with its first and last part in lower case. */
export function settingOf({ config }: Snapshot, key: string): string | undefined {
  return config.findLast((setting) => setting.key === key)?.value;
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
