import type { LeftPointer } from '../../checkout/left-pointers.ts';
import type { Change } from '../../checkout/plan.ts';
import { applyChanges } from '../../checkout/writer.ts';
import { GitError } from '../../primitives/errors.ts';
import { downloadContents } from '../../remote/lfs/download.ts';
import { failureOf, summaryOf, type LfsFailure, type PointerAt } from '../../remote/lfs/failures.ts';
import { lfsRemoteName, lfsSettings, pathSelector } from '../../remote/lfs/settings.ts';
import { MOST_POINTER_BYTES, parsePointer } from '../../repository/convert/lfs-pointer.ts';
import { LfsObjects } from '../../repository/convert/lfs.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { Repository } from '../../repository/repository.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { TreeVolume } from '../../storage/tree-volume.ts';

/** A file to be written with its content. */
export type Fillable = Omit<LeftPointer, 'repo'>;

/** Gives the files that a command left as pointers their contents. Where that fails, it warns. */
export async function fillLeftPointers(
  left: readonly LeftPointer[],
  outside: Invocation['outside'],
): Promise<void> {
  const repositories = new Map(left.map(({ repo }) => [repo.gitDir, repo]));
  for (const [gitDir, opened] of repositories) {
    const isPreview = opened.volume instanceof TreeVolume && opened.volume.isFork;
    if (isPreview) return;
    const repo = new Repository({ ...opened.invocation, outside }, opened);
    const latest = new Map(left.filter((it) => it.repo.gitDir === gitDir).map((it) => [it.path, it]));
    const workTree = new WorkTree(repo, repo.readIndex());
    const files = [...latest.values()].filter((file) => holdsPointer(workTree, file));
    if (files.length === 0) continue;

    const failures = await downloadAndWrite(repo, files);
    for (const line of summaryOf(failures, 'stays a Git LFS pointer')) repo.invocation.warn(line);
    if (failures.length > 0) repo.invocation.warn({ kind: 'advice', hint: '`git lfs pull` tries again.' });
  }
}

async function downloadAndWrite(
  repo: Repository,
  files: readonly Fillable[],
): Promise<readonly LfsFailure[]> {
  let wanted: Fillable[];
  try {
    const isSelected = pathSelector(repo, lfsSettings(repo));
    wanted = files.filter(({ path }) => isSelected(path));
  } catch (error) {
    // A broken `.lfsconfig` must not keep anybody from checking out the commit that mends it.
    if (!(error instanceof GitError) || error.code !== 'invalid-config') throw error;
    return files.map((file) => failureOf(file, error));
  }
  const needsProgram = new GitError('unsupported', 'its pointer names an extension, which is a program');
  const extended = wanted.filter(({ pointer }) => pointer.hasExtensions);
  const plain = wanted.filter(({ pointer }) => !pointer.hasExtensions);
  const { failures } = await downloadContents(repo, lfsRemoteName(repo), plain);

  // On a disk, a file may have been edited during the download.
  const workTree = new WorkTree(repo, repo.readIndex());
  const unchanged = plain.filter((file) => holdsPointer(workTree, file));
  writeContents(repo, unchanged);
  return [...failures, ...extended.map((file) => failureOf(file, needsProgram))];
}

export function holdsPointer(workTree: WorkTree, { path, pointer }: PointerAt): boolean {
  const size = workTree.lstat(path)?.stamp.size ?? Infinity;
  const bytes = size <= MOST_POINTER_BYTES ? workTree.readIfFile(path) : undefined;
  return bytes !== undefined && parsePointer(bytes)?.oid === pointer.oid;
}

/** Writes those of the files whose contents are here, and gives their paths. */
export function writeContents(repo: Repository, files: readonly Fillable[]): string[] {
  const objects = new LfsObjects(repo);
  const changes: Change[] = files
    .filter(({ pointer }) => objects.has(pointer) && !pointer.hasExtensions)
    .map(({ path, file }) => ({ path, file }));
  if (changes.length === 0) return [];
  const smudging = withBuiltInSmudge(repo);
  const index = smudging.readIndex();
  applyChanges(smudging, index, changes);
  smudging.writeIndex(index);
  return changes.map(({ path }) => path);
}

/** The repository without the settings that make a checkout write pointers, or start git-lfs. */
function withBuiltInSmudge(repo: Repository): Repository {
  const { env, overrides } = repo.invocation;
  const unset = ['process', 'smudge'].map((key) => [`filter.lfs.${key}`, ''] as const);
  return new Repository(
    {
      ...repo.invocation,
      env: { ...env, GIT_LFS_SKIP_SMUDGE: undefined },
      overrides: [...overrides, ...unset],
      programs: undefined,
      progress: () => undefined,
    },
    repo,
  );
}
