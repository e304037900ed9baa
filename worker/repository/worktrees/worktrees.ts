import { resolvePath } from '../../primitives/path.ts';
import { compareText, splitLines } from '../../primitives/text.ts';
import { readText } from '../../storage/files.ts';
import type { Oid } from '../objects/oid.ts';
import { branchUnder } from '../state/operation-state.ts';
import { HEADS } from '../refs/names.ts';
import type { Repository } from '../repository.ts';

export interface Worktree {
  /** Its name under `.git/worktrees`. Undefined for the main worktree. */
  readonly id: string | undefined;
  readonly path: string;
  readonly gitDir: string;
  readonly bare: boolean;
  /** Whether the command runs in it. */
  readonly current: boolean;
  /** The full name of the ref that its HEAD is on. Undefined when detached. */
  readonly ref: string | undefined;
  readonly oid: Oid | undefined;
}

/** The main worktree, then the linked ones in order of their paths. */
export function listWorktrees(repo: Repository): Worktree[] {
  const { volume, commonDir } = repo;
  const describe = (id: string | undefined, dotGit: string): Worktree => {
    const gitDir = id === undefined ? commonDir : `${commonDir}/worktrees/${id}`;
    const name = id === undefined ? 'main-worktree/HEAD' : `worktrees/${id}/HEAD`;
    const bare = id === undefined && (repo.config.bool('core.bare') === true || repo.isBare);
    const end = bare ? undefined : repo.refs.follow(name);
    const ref = end?.name === name ? undefined : end?.name;
    const path = dotGit.replace(/\/\.git$/, '') || '/';
    return { id, path, gitDir, bare, current: gitDir === repo.gitDir, ref, oid: end?.oid };
  };
  const linked = [...(volume.list(`${commonDir}/worktrees`)?.keys() ?? [])].flatMap((id) => {
    const dotGit = readText(volume, `${commonDir}/worktrees/${id}/gitdir`)?.trimEnd();
    return dotGit ? describe(id, resolvePath(`${commonDir}/worktrees/${id}`, dotGit)) : [];
  });
  return [describe(undefined, commonDir), ...linked.sort((a, b) => compareText(a.path, b.path))];
}

/** The worktrees that have a branch checked out, or are rebasing or bisecting it. */
export function worktreesHolding(repo: Repository, branch: string): Worktree[] {
  return listWorktrees(repo).filter(
    ({ bare, ref, gitDir }) =>
      !bare &&
      (ref === HEADS + branch ||
        branchUnder('rebase', repo.volume, gitDir) === branch ||
        branchUnder('bisect', repo.volume, gitDir) === branch),
  );
}

/** A worktree for whose sake a branch must stay as it is: it holds the branch, or its rebase will move it. */
export function worktreeNeeding(repo: Repository, branch: string): Worktree | undefined {
  const willMove = ({ gitDir }: Worktree): boolean =>
    splitLines(readText(repo.volume, `${gitDir}/rebase-merge/update-refs`) ?? '').includes(HEADS + branch);
  return worktreesHolding(repo, branch).at(-1) ?? listWorktrees(repo).find(willMove);
}
