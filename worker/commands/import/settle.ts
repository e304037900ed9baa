import { graphFilesOf } from '../../history/commit-graph/find.ts';
import { refreshCommitGraph } from '../../history/commit-graph/upkeep.ts';
import { equalBytes } from '../../primitives/bytes.ts';
import { GitError } from '../../primitives/errors.ts';
import { dirname, resolvePath } from '../../primitives/path.ts';
import { decodeText } from '../../primitives/text.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { readStaged } from '../../repository/index/read-staged.ts';
import { Mode } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { indexOf } from '../../repository/state/undoable.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { detectAutocrlf } from './line-endings.ts';
import { respellFiles, respellRefs } from './spelling.ts';

/** A setting that an import put into a repository's config. */
export interface ImportedSetting {
  /** The absolute path of the work tree. */
  readonly repository: string;
  readonly key: string;
  readonly value: string;
}

/** Whether the file at an absolute path came from a source that has neither modes nor symlinks. */
type IsModeless = (path: string) => boolean;

/**
 * Makes the imported repository at `top` look to git here as it did on its own machine. One that cannot be read
 * stays as it came, so that its files arrive all the same.
 */
export function settle(invocation: Invocation, top: string, isModeless: IsModeless): ImportedSetting[] {
  try {
    const repo = repositoryAt(invocation, top);
    const isOwnWorkTree = repo?.workTree === invocation.volume.realpath(top);
    return repo && isOwnWorkTree ? settleRepository(repo, isModeless) : [];
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    invocation.warn(`the repository in '${top}' was imported, but cannot be read: ${error.message}`);
    return [];
  }
}

function settleRepository(repo: Repository, isModeless: IsModeless): ImportedSetting[] {
  const repository = repo.requireWorkTree();
  respellRefs(repo);
  respellFiles(repo);
  restoreModes(repo, isModeless);
  keepLfsContents(repo);
  if (graphFilesOf(repo).length === 0) refreshCommitGraph(repo, 'fetch');
  const value = detectAutocrlf(repo);
  if (value === undefined) return [];
  repo.editConfig((file) => file.set('core.autocrlf', value));
  return [{ repository, key: 'core.autocrlf', value }];
}

/** Where the source had no modes, the index knows which files are executable, and which are symlinks. */
function restoreModes(repo: Repository, isModeless: IsModeless): void {
  const { volume, objects } = repo;
  const index = indexOf(repo);
  const workTree = new WorkTree(repo, index);
  const hasSymlinks = repo.config.bool('core.symlinks') ?? true;
  for (const { path, mode, oid } of index.entries) {
    if (mode === Mode.file || workTree.lstat(path)?.type !== 'file') continue;
    const file = workTree.absolute(path);
    if (!isModeless(file)) continue;
    if (mode === Mode.executable) volume.chmod(file, 0o755);
    if (mode === Mode.symlink && hasSymlinks && objects.has(oid))
      restoreSymlink(repo, file, objects.readBlob(oid));
  }
}

/** A browser hands over a symlink as a copy of the file that it leads to. Any other content is somebody's work. */
function restoreSymlink({ volume }: Repository, file: string, blob: Uint8Array): void {
  const target = decodeText(blob);
  const original = resolvePath(dirname(file), target);
  if (volume.realpath(original) === file || volume.lstat(file)?.type !== 'file') return;
  const [copy, bytes] = [file, original].map((path) => volume.readFile(path));
  if (!copy || !bytes || !equalBytes(copy, bytes)) return;
  volume.unlink(file);
  volume.symlink(target, file);
}

/** A checkout removes clean files. Those of Git LFS may be on no server, so `.git/lfs` must have them all. */
function keepLfsContents(repo: Repository): void {
  const index = indexOf(repo);
  const workTree = new WorkTree(repo, index);
  const lfs = new LfsObjects(repo);
  for (const { path } of index.entries) {
    if (workTree.attributes.of(path).get('filter') !== 'lfs') continue;
    const content = workTree.readIfFile(path);
    const pointer = content && readStaged(repo, index, path);
    if (content && pointer) lfs.keepIfNamedBy(pointer, content);
  }
}
