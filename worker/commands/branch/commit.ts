import { fatal, refusal } from '../../primitives/errors.ts';
import { basename, leadingDirectories } from '../../primitives/path.ts';
import { stripSpace } from '../../repository/commits/message.ts';
import { reencoded, writeCommit } from '../../repository/commits/new-commit.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { editTree } from '../../repository/objects/tree-edit.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';
import { HEADS, isValidBranchName, plainRefName } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { isSafePath } from '../../repository/work-tree/safe-path.ts';
import { worktreeNeeding } from '../../repository/worktrees/worktrees.ts';
import { checkIsFile } from '../buffer.ts';
import { bytesOf, type Content, type FileKind } from '../buffer/content.ts';
import { chooseAuthor } from '../commit/author.ts';
import type { CommitOptions } from '../commit/options.ts';
import { modeOfKind } from '../ls-tree.ts';
import { malformed } from '../object/rules.ts';
import { specialFileBreaches } from '../object/special-files.ts';
import { expectedOid } from '../ref.ts';
import { checkRefUpdates, updateRefs } from '../update-ref.ts';
import { writeObject } from '../../repository/objects/write.ts';

export interface FileEdit {
  /** From the top of the tree. */
  readonly path: string;
  /** It is stored as it is, with no conversion. Null removes the file. */
  readonly content: Content | null;
  /** By default what the branch has, or else `file`. */
  readonly kind?: FileKind;
}

export interface CommitToBranchOptions extends Pick<
  CommitOptions,
  'author' | 'date' | 'allowEmpty' | 'sign'
> {
  readonly name: string;
  readonly message: string;
  /** The files that change. All others stay as the branch has them. */
  readonly files: readonly FileEdit[];
  /** The commit that the branch must be at. Null makes a new branch, with no history. */
  readonly expected?: Oid | null;
}

export interface BranchCommitOutcome {
  readonly commit: Commit;
  /** Where the branch was. Undefined for its first commit. */
  readonly previous: Oid | undefined;
}

/** Adds a commit to a branch that no worktree is on, without an index or a work tree. No hook runs. */
export async function commitToBranch(
  repo: Repository,
  options: CommitToBranchOptions,
): Promise<BranchCommitOutcome> {
  const previous = checkedTip(repo, options);
  const message = reencoded(repo, stripSpace(options.message), 'commit');
  if (message === '') throw refusal('empty-message', 'Aborting commit due to empty commit message.');
  const author = chooseAuthor(repo, { authorSource: undefined }, options);
  const base = repo.objects.treeOf(previous);
  const tree = editedTree(repo, base, options.files);
  if (tree === base && !options.allowEmpty) throw refusal('nothing-to-commit', 'nothing to commit');

  const parents = previous === undefined ? [] : [previous];
  const commit = await writeCommit(repo, { tree, parents, message, author, sign: options.sign });
  const update = {
    name: HEADS + options.name,
    oid: commit.oid,
    expected: previous ?? ZERO_OID,
    noDeref: false,
  };
  const action = previous === undefined ? 'commit (initial)' : 'commit';
  updateRefs(repo, [update], { message: `${action}: ${message.split('\n', 1).join('')}` });
  return { commit, previous };
}

function checkedTip(repo: Repository, { name, expected }: CommitToBranchOptions): Oid | undefined {
  if (!isValidBranchName(name)) throw fatal('invalid-name', `'${name}' is not a valid branch name`);
  const ref = HEADS + name;
  const worktree = worktreeNeeding(repo, plainRefName(repo.refs.follow(ref)?.name ?? ref));
  if (worktree !== undefined) {
    throw fatal('checked-out', `branch '${name}' is checked out at '${worktree.path}'`, {
      hint: 'Its files would fall behind. Stage with `file.stage` and `commit` there.',
    });
  }
  checkRefUpdates(repo, [{ name: ref, oid: undefined, expected: expectedOid(expected), noDeref: false }]);
  const tip = repo.refs.resolve(ref);
  if (tip !== undefined || expected === null) return tip;
  throw fatal('not-found', `branch '${name}' not found`, {
    hint: 'Create it first, or pass `expected: null` to start one with no history.',
  });
}

/** Removals come first, so that a file can take the place of a directory, or the reverse. */
function editedTree(repo: Repository, base: Oid, files: readonly FileEdit[]): Oid {
  const { objects } = repo;
  const seen = new Set<string>();
  for (const { path, content } of files) {
    if (seen.has(path)) throw fatal('invalid-argument', `'${path}' is given twice`, { paths: [path] });
    seen.add(path);
    if (content === null) checkRemovable(path, lookUpPath(objects, base, path));
  }
  const removals = files
    .filter(({ content }) => content === null)
    .map(({ path }) => [path, undefined] as const);
  const cleared = editTree(objects, base, removals);

  const written = new Set(files.filter(({ content }) => content !== null).map(({ path }) => path));
  const isFile = (path: string): boolean =>
    written.has(path) || (lookUpPath(objects, cleared, path)?.mode ?? Mode.tree) !== Mode.tree;
  const edits = files.flatMap(({ path, content, kind }): [string, Version][] => {
    if (content === null) return [];
    const old = lookUpPath(objects, cleared, path);
    checkIsFile(path, old);
    const rival = leadingDirectories(path).find(isFile);
    if (rival !== undefined)
      throw fatal('already-exists', `'${rival}' is not a directory`, { paths: [rival] });
    const mode = kind === undefined ? (old?.mode ?? Mode.file) : modeOfKind(kind);
    return [[path, soundFile(repo, path, mode, content)]];
  });
  return editTree(objects, cleared, edits);
}

function checkRemovable(path: string, old: Version | undefined): void {
  if (old === undefined) throw fatal('not-found', `the branch has no '${path}' to remove`, { paths: [path] });
  if (old.mode === Mode.tree) checkIsFile(path, old);
}

function soundFile(repo: Repository, path: string, mode: Mode, content: Content): Version {
  if (!isSafePath(path, mode, { ntfs: true, hfs: true })) {
    throw fatal('unsafe-path', `invalid path '${path}'`, { paths: [path] });
  }
  const oid = writeObject(repo.objects, 'blob', bytesOf(content));
  const directories = leadingDirectories(path).map((parent) => ({
    name: basename(parent),
    mode: Mode.tree,
    oid,
  }));
  const entries = [...directories, { name: basename(path), mode, oid }];
  const [breach] = entries.flatMap((entry) => specialFileBreaches(repo, entry));
  if (breach !== undefined) throw malformed('tree', breach);
  return { mode, oid };
}
