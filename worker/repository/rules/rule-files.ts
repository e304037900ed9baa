import { joinPath, resolvePath } from '../../primitives/path.ts';
import { expandUserPath, userFile } from '../config/config.ts';
import type { Repository } from '../repository.ts';

/** A file of ignore rules or attributes, and what messages call it. */
export interface RuleFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A file of rules in the work tree. As in git, one that is a symlink is not followed. */
export function readWorkTreeRules(repo: Repository, path: string): Uint8Array | undefined {
  if (repo.workTree === undefined) return undefined;
  const file = joinPath(repo.workTree, path);
  const type = repo.volume.lstat(file)?.type;
  if (type === 'symlink')
    repo.invocation.warn(`unable to access '${path}': Too many levels of symbolic links`);
  return type === 'file' ? repo.volume.readFile(file) : undefined;
}

/** The user's file of rules, which `key` may name, and the repository's own in `info`. */
export function readOuterRules(
  repo: Repository,
  key: string,
  userName: string,
  infoName: string,
): [user: RuleFile | undefined, info: RuleFile | undefined] {
  const { invocation, volume, workTree, commonDir } = repo;
  const read = (name: string | undefined): RuleFile | undefined => {
    const bytes = name ? volume.readFile(resolvePath(workTree ?? invocation.cwd, name)) : undefined;
    return name && bytes ? { name, bytes } : undefined;
  };
  const configured = repo.config.text(key);
  const gitDir = workTree !== undefined && commonDir === joinPath(workTree, '.git') ? '.git' : commonDir;
  return [
    read(configured === undefined ? userFile(invocation, userName) : expandUserPath(invocation, configured)),
    read(`${gitDir}/info/${infoName}`),
  ];
}
