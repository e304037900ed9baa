import { readConfigFile } from './config.ts';
import type { ConfigFile } from './edit.ts';
import type { Repository } from '../repository.ts';

/** Changes the config of this worktree alone. It first turns on `extensions.worktreeConfig`, if that is off. */
export function editWorktreeConfig(repo: Repository, edit: (file: ConfigFile) => void): void {
  const shared = readConfigFile(repo.volume, `${repo.commonDir}/config`);
  if (!shared.bool('extensions.worktreeConfig')) {
    repo.editConfig((file) => file.set('extensions.worktreeConfig', 'true'));
    // These two are about the main worktree. With the extension on, the shared file would apply them to all.
    if (shared.bool('core.bare')) moveToMainWorktree(repo, 'core.bare', 'true');
    const workTree = shared.get('core.worktree');
    if (workTree !== undefined) moveToMainWorktree(repo, 'core.worktree', workTree);
  }
  repo.editConfig(edit, `${repo.gitDir}/config.worktree`);
}

function moveToMainWorktree(repo: Repository, key: string, value: string): void {
  repo.editConfig((file) => file.set(key, value), `${repo.commonDir}/config.worktree`);
  repo.editConfig((file) => file.unset(key));
}
