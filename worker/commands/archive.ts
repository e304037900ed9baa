import { Gzip } from 'fflate';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { unshared } from '../primitives/bytes.ts';
import { fatal } from '../primitives/errors.ts';
import { basename, leadingDirectories } from '../primitives/path.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import { Converter } from '../repository/convert/convert.ts';
import type { Commit } from '../repository/objects/commit.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { listLeaves, lookUpPath, type Leaf } from '../repository/objects/tree-walk.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import { beginLongRead, type Pacer } from '../repository/long-read.ts';
import { parsePathspec } from '../repository/pathspec/pathspec.ts';
import type { Repository } from '../repository/repository.ts';
import { Attributes, workTreeAttributes } from '../repository/rules/attributes.ts';
import { isSafePath, protectionOf } from '../repository/work-tree/safe-path.ts';
import type { Entry } from '../storage/transfer/entry.ts';
import { writeTar } from '../storage/transfer/tar-write.ts';
import { ZipWriter, type Level } from '../storage/transfer/zip-write.ts';

export interface ArchiveOptions {
  /** A commit or a tree. By default HEAD. */
  readonly revision?: string | undefined;
  /** `tar` by default. */
  readonly format?: 'tar' | 'tar.gz' | 'zip' | undefined;
  /** How hard to compress a `zip` or a `tar.gz`, from 0 to 9. */
  readonly level?: number | undefined;
  /** Put before every path. To be a directory, it must end in a slash. */
  readonly prefix?: string | undefined;
  /** Pathspecs. By default everything at or below the current directory. */
  readonly paths?: readonly string[] | undefined;
  /** Takes `export-ignore` and the other attributes from the work tree, and not from the revision. */
  readonly worktreeAttributes?: boolean | undefined;
  /** Files that are in no revision, such as a build's output. They come last. */
  readonly extraFiles?: readonly ArchiveFile[] | undefined;
}

export interface ArchiveFile {
  /** Its whole path in the archive. `prefix` is not put before it. */
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly executable?: boolean | undefined;
}

/** Fills in a format of `log --format`, for the attribute `export-subst`. */
export type FormatCommit = (commit: Commit, format: string) => string;

/** How many bytes are compressed between two chances to pause. */
const GZIP_STEP = 256 * 1024;
const USUAL_UMASK = { tar: 0o002, zip: 0o022 };

/** The files of a revision as a checkout would write them, in one archive. */
export async function archive(
  repo: Repository,
  options: ArchiveOptions,
  formatCommit: FormatCommit,
  tell?: (path: string) => void,
): Promise<Blob> {
  const pacer = await beginLongRead(repo.invocation);
  const { objects } = repo;
  const { revision = 'HEAD', format = 'tar', prefix = '' } = options;
  const level = checkedLevel(options.level, format);
  const { tree, commit } = resolveSource(repo, revision);
  const attributes = options.worktreeAttributes ? workTreeAttributes(repo) : treeAttributes(repo, tree);
  const converter = new Converter(repo, attributes);
  const members = selectMembers(repo, tree, options.paths ?? [], attributes);
  objects.promised.need(members.flatMap(({ leaf }) => leaf?.oid ?? []));

  const mtimeMs = commit ? commit.committer.time * 1000 : repo.invocation.now;
  const umask = format === 'zip' ? USUAL_UMASK.zip : tarUmask(repo);
  const directory = (path: string): Entry => ({ type: 'directory', path, mode: 0o777 & ~umask, mtimeMs });
  const entryOf = ({ name, leaf }: Member): Entry => {
    const path = prefix + name;
    if (leaf === undefined) return directory(path);
    const blob = objects.readBlob(leaf.oid);
    if (leaf.mode === Mode.symlink)
      return { type: 'symlink', path, target: decodeText(blob), mode: 0o777, mtimeMs };
    let bytes = converter.toWorkTree(leaf.path, blob, leaf.oid);
    if (commit && attributes.of(leaf.path).get('export-subst') === true) {
      const fill = (_whole: string, inner: string): string => formatCommit(commit, inner);
      bytes = encodeText(decodeText(bytes).replace(/\$Format:([^$]*)\$/g, fill));
    }
    return { type: 'file', path, bytes, mode: (leaf.mode === Mode.file ? 0o666 : 0o777) & ~umask, mtimeMs };
  };
  const addEntries = async (add: (entry: Entry) => void): Promise<void> => {
    const addAndTell = (entry: Entry): void => {
      tell?.(entry.type === 'directory' ? `${entry.path}/` : entry.path);
      add(entry);
    };
    if (prefix.endsWith('/')) addAndTell(directory(prefix.replace(/\/+$/, '')));
    await pacer.each(members, (member) => addAndTell(entryOf(member)));
    for (const { path, content, executable } of options.extraFiles ?? []) {
      const bytes = typeof content === 'string' ? encodeText(content) : content;
      add({ type: 'file', path, bytes, mode: (executable ? 0o777 : 0o666) & ~umask, mtimeMs });
    }
  };

  if (format === 'zip') {
    // Each file is compressed as it is read, so that only one is held whole.
    const zip = new ZipWriter(level);
    await addEntries((entry) => zip.add(entry));
    return zip.finish(commit?.oid);
  }
  const entries: Entry[] = [];
  await addEntries((entry) => entries.push(entry));
  const tar = writeTar(entries, commit?.oid);
  return format === 'tar' ? new Blob([tar], { type: 'application/x-tar' }) : gzip(tar, level, pacer);
}

async function gzip(bytes: Uint8Array, level: Level | undefined, pacer: Pacer): Promise<Blob> {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  const stream = new Gzip({ mtime: 0, level }, (piece) => pieces.push(unshared(piece)));
  for (let at = 0; at < bytes.length; at += GZIP_STEP) {
    stream.push(bytes.subarray(at, at + GZIP_STEP), at + GZIP_STEP >= bytes.length);
    if (pacer.isDue) await pacer.pause();
  }
  return new Blob(pieces, { type: 'application/gzip' });
}

function checkedLevel(level: number | undefined, format: string): Level | undefined {
  if (level === undefined) return undefined;
  if (format !== 'tar' && Number.isInteger(level) && level >= 0 && level <= 9) return level as Level;
  throw fatal('invalid-argument', `Argument not supported for format '${format}': -${level}`);
}

interface Member {
  /** Its path from the current directory. */
  readonly name: string;
  /** Undefined for a directory, as which a submodule counts too. */
  readonly leaf?: Leaf;
}

/** What goes into the archive, with each directory before what it holds. */
function selectMembers(
  repo: Repository,
  tree: Oid,
  paths: readonly string[],
  attributes: Attributes,
): Member[] {
  const { objects } = repo;
  const here = repo.prefix === '' ? '' : `${repo.prefix}/`;
  const leavesOf = (words: readonly string[]): Leaf[] =>
    listLeaves(objects, tree, parsePathspec(repo, words)).filter(({ path }) => path.startsWith(here));
  const unmatched = paths.find((word) => leavesOf([word]).length === 0);
  if (unmatched !== undefined)
    throw fatal('pathspec-no-match', `pathspec '${unmatched}' did not match any files`);

  const leaves = leavesOf(paths);
  objects.promised.need(
    leaves.filter(({ path }) => basename(path) === '.gitattributes').map(({ oid }) => oid),
  );
  const isIgnored = (name: string): boolean => attributes.of(here + name).get('export-ignore') === true;
  const protection = protectionOf(repo.config);
  const members = new Map<string, Member>();
  for (const leaf of leaves) {
    if (!isSafePath(leaf.path, leaf.mode, protection))
      throw fatal('unsafe-path', `invalid path '${leaf.path}'`, { paths: [leaf.path] });
    const name = leaf.path.slice(here.length);
    const above = leadingDirectories(name);
    if (above.some((directory) => isIgnored(`${directory}/`))) continue;
    for (const directory of above) members.set(`${directory}/`, { name: directory });
    const isSubmodule = leaf.mode === Mode.gitlink;
    if (!isIgnored(isSubmodule ? `${name}/` : name))
      members.set(name, isSubmodule ? { name } : { name, leaf });
  }
  return [...members.values()];
}

function resolveSource(repo: Repository, revision: string): { tree: Oid; commit: Commit | undefined } {
  const { objects } = repo;
  const oid = resolveRevision(repo, revision, 'tree');
  if (oid === undefined) throw fatal('unknown-revision', `not a valid object name: ${revision}`);
  const tree = objects.peel(oid, 'tree');
  if (tree === undefined) throw fatal('wrong-object-type', `not a tree object: ${oid}`);
  const commit = objects.peel(oid, 'commit');
  return { tree, commit: commit === undefined ? undefined : objects.readCommit(commit) };
}

function treeAttributes(repo: Repository, tree: Oid): Attributes {
  return new Attributes(repo, (path) => {
    const version = lookUpPath(repo.objects, tree, path);
    return version && isRegular(version.mode) ? repo.objects.readBlob(version.oid) : undefined;
  });
}

function tarUmask({ config }: Repository): number {
  const setting = config.text('tar.umask');
  if (setting === undefined) return USUAL_UMASK.tar;
  // A store has no user whose umask could be asked for.
  if (setting === 'user') return USUAL_UMASK.zip;
  if (/^0[0-7]*$/.test(setting)) return Number.parseInt(setting, 8);
  throw fatal('invalid-config', `tar.umask must be 'user' or an octal number such as 022, not '${setting}'`);
}
