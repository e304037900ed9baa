import { fatal } from '../primitives/errors.ts';
import { workTreeAttributes } from '../repository/rules/attributes.ts';
import { Converter } from '../repository/convert/convert.ts';
import type { Repository } from '../repository/repository.ts';
import { isRegular, Mode, type Version } from '../repository/objects/tree.ts';
import { entryKind, versionAt, type TreeEntryKind } from './ls-tree.ts';

export interface FileAtRevision {
  /** From the top of the work tree. */
  readonly path: string;
  /** A commit or a tree, as `HEAD~2`. */
  readonly revision: string;
}

export interface FileInIndex {
  /** From the top of the work tree. */
  readonly path: string;
  /** `staged` is what would be committed. The others are the three sides of a conflict. */
  readonly stage: 'staged' | 'base' | 'ours' | 'theirs';
}

export type ReadFileOptions = (FileAtRevision | FileInIndex) & {
  /** Whether to convert line endings and the like as a checkout would. By default, the stored bytes. */
  readonly convert?: boolean;
};

export interface StoredFile {
  /** The id of its blob. */
  readonly oid: string;
  /** A file, an executable or a symlink. */
  readonly kind: TreeEntryKind;
  /** The content, which for a symlink is its target. */
  readonly bytes: Uint8Array<ArrayBuffer>;
}

const STAGES = { staged: 0, base: 1, ours: 2, theirs: 3 } as const;

/** Reads a file without checking it out. Undefined if that revision or stage has nothing at the path. */
export function readFile(repo: Repository, options: ReadFileOptions): StoredFile | undefined {
  const { path } = options;
  const version = findVersion(repo, options);
  if (version === undefined) return undefined;
  const { mode, oid } = version;
  const kind = entryKind(mode);
  if (mode === Mode.tree || mode === Mode.gitlink) {
    throw fatal('wrong-object-type', `'${path}' is a ${kind}, not a file`, { paths: [path] });
  }
  const stored = repo.objects.readBlob(oid);
  const converter =
    options.convert && isRegular(mode) ? new Converter(repo, workTreeAttributes(repo)) : undefined;
  // The stored bytes are shared with caches, and the caller may change or transfer what it gets.
  return { oid, kind, bytes: new Uint8Array(converter?.toWorkTree(path, stored, oid) ?? stored) };
}

function findVersion(
  repo: Repository,
  { path, revision, stage }: Partial<FileAtRevision & FileInIndex> & { path: string },
): Version | undefined {
  if (revision !== undefined && stage === undefined) return versionAt(repo, revision, path);
  if (revision === undefined && stage !== undefined && Object.hasOwn(STAGES, stage))
    return repo.readIndex().get(path, STAGES[stage]);
  throw fatal('invalid-argument', 'give either a revision, or a stage: staged, base, ours or theirs');
}
