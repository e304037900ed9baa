import { basename, dirname, joinPath } from '../../primitives/path.ts';
import { gitfileTarget, isGitDir } from '../../repository/location.ts';
import type { Repository } from '../../repository/repository.ts';
import { listWorktrees, type Worktree } from '../../repository/worktrees/worktrees.ts';
import { isDirectory, readText } from '../../storage/files.ts';
import { absolutePath, pointEntryAt, pointGitfileAt } from './registry.ts';

export interface RepairWorktreeOptions {
  /** Where worktrees that were moved by hand now are. By default, the one that the call is made in. */
  readonly paths?: readonly string[];
}

export interface WorktreeRepair {
  /** The file or worktree concerned. */
  readonly path: string;
  /** What was wrong with it. */
  readonly problem: string;
  /** Whether it is right now. */
  readonly repaired: boolean;
}

/** Mends the links between the repository and its worktrees, after either was moved. */
export function repairWorktrees(
  repo: Repository,
  { paths = [] }: RepairWorktreeOptions = {},
): WorktreeRepair[] {
  const words = paths.length > 0 ? paths : [repo.workTree ?? repo.commonDir];
  const entries = words.flatMap((word) => repairEntry(repo, word) ?? []);
  return [...entries, ...listWorktrees(repo).flatMap((worktree) => repairGitfile(repo, worktree) ?? [])];
}

/** Tells a worktree's entry where the worktree is. */
function repairEntry(repo: Repository, word: string): WorktreeRepair | undefined {
  const { volume, commonDir } = repo;
  const path = absolutePath(repo, word);
  const gitfile = joinPath(path, '.git');
  if (path === commonDir || gitfile === commonDir || (path === repo.workTree && repo.gitDir === commonDir))
    return undefined;
  if (!isDirectory(volume, path)) return { path: word, problem: 'not a valid path', repaired: false };

  const lost = (problem: string): WorktreeRepair => ({
    path: gitfile,
    problem: `unable to locate repository; ${problem}`,
    repaired: false,
  });
  if (isDirectory(volume, gitfile)) return lost('.git is not a file');
  const target = gitfileTarget(volume, gitfile);
  if (target === undefined) return lost('.git file broken');
  // If the repository moved too, the entry still has its name.
  const isFound = isGitDir(volume, target);
  const gitDir = isFound ? target : `${commonDir}/worktrees/${basename(target)}`;
  if (!isDirectory(volume, gitDir)) return lost('.git file does not reference a repository');
  if (basename(dirname(gitDir)) !== 'worktrees') return lost('.git file does not reference a worktree');

  const written = readText(volume, `${gitDir}/gitdir`)?.trimEnd();
  if (written === gitfile) return undefined;
  pointEntryAt(volume, gitDir, path);
  return {
    path: `${isFound ? gitDir : repo.displayPath(gitDir)}/gitdir`,
    problem: `gitdir ${written === undefined ? 'unreadable' : 'incorrect'}`,
    repaired: true,
  };
}

/** Tells a worktree where its entry is. One that is missing is left for pruning. */
function repairGitfile({ volume }: Repository, { id, path, gitDir }: Worktree): WorktreeRepair | undefined {
  if (id === undefined || volume.lstat(path) === undefined) return undefined;
  if (!isDirectory(volume, path)) return { path, problem: 'not a directory', repaired: false };
  const gitfile = joinPath(path, '.git');
  if (isDirectory(volume, gitfile)) return { path, problem: '.git is not a file', repaired: false };
  const target = gitfileTarget(volume, gitfile);
  const leadsToRepository = target !== undefined && isGitDir(volume, target);
  if (leadsToRepository && volume.realpath(target) === volume.realpath(gitDir)) return undefined;
  pointGitfileAt(volume, path, gitDir);
  return { path, problem: `.git file ${leadsToRepository ? 'incorrect' : 'broken'}`, repaired: true };
}
