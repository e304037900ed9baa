import { fatal } from '../../primitives/errors.ts';
import {
  globalSources,
  repositorySource,
  systemSource,
  type ConfigSource,
} from '../../repository/config/config.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Repository } from '../../repository/repository.ts';
import { listWorktrees } from '../../repository/worktrees/worktrees.ts';

/** One of git's config files: the machine's, the user's, the repository's, or one worktree's. */
export type ConfigLevel = 'system' | 'global' | 'local' | 'worktree';

/** The one file that stands for a level. Without a level, the repository's. */
export function fileOfLevel(
  invocation: Invocation,
  repo: Repository | undefined,
  level: ConfigLevel | undefined,
): ConfigSource {
  if (level === 'system') return systemSource(invocation);
  if (level === 'global') return userFile(invocation);
  if (repo === undefined) {
    throw fatal(
      'not-a-repository',
      level ? `--${level} can only be used inside a git repository` : 'not in a git directory',
    );
  }
  if (level !== 'worktree') return repositorySource(invocation, repo, 'local');
  if (repo.config.bool('extensions.worktreeConfig')) return repositorySource(invocation, repo, 'worktree');
  if (listWorktrees(repo).length === 1) return repositorySource(invocation, repo, 'local');
  throw fatal(
    'invalid-config',
    '--worktree cannot be used with multiple working trees unless the config extension worktreeConfig is enabled',
    {
      hint: 'Run `git config extensions.worktreeConfig true` first.',
    },
  );
}

/** `~/.gitconfig`, unless only the file in `~/.config/git` exists. */
function userFile(invocation: Invocation): ConfigSource {
  const sources = globalSources(invocation);
  const source = sources.findLast(({ path }) => invocation.volume.stat(path)) ?? sources.at(-1);
  if (source === undefined) throw fatal('invalid-config', '$HOME not set');
  return source;
}
