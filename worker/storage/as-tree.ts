import { joinPath } from '../primitives/path.ts';
import { Body, Chunk } from './body.ts';
import { Directory, Leaf, type TreeNode } from './nodes.ts';
import { TreeVolume, type Serials } from './tree-volume.ts';
import { VolumeError, type BlobReader, type Content, type Stat, type Volume } from './volume.ts';

/** Any volume as a tree, so that it can be forked. One that is no tree is read as far as it is looked at. */
export function asTree(volume: Volume, blobs: BlobReader): TreeVolume {
  if (volume instanceof TreeVolume) return volume;
  const serials = { last: 0 };
  return new TreeVolume(lazyDirectory(volume, '/', serials), serials, blobs, volume.exactStamps);
}

function lazyDirectory(volume: Volume, path: string, serials: Serials): Directory {
  const ino = ++serials.last;
  const directory = new Directory({ mode: 0o755, ino, serial: ino, mtimeMs: 0, rare: undefined }, new Map());
  let entries: Map<string, TreeNode> | undefined;
  return Object.defineProperty(directory, 'entries', {
    get: () => (entries ??= readEntries(volume, path, serials)),
  });
}

function readEntries(volume: Volume, path: string, serials: Serials): Map<string, TreeNode> {
  const entries = new Map<string, TreeNode>();
  for (const [name, stat] of volume.list(path) ?? []) {
    const child = joinPath(path, name);
    try {
      if (stat.type === 'directory') entries.set(name, lazyDirectory(volume, child, serials));
      else if (stat.type !== 'other') entries.set(name, lazyLeaf(volume, child, stat, ++serials.last));
    } catch (error) {
      // The directories on the way to a repository belong to others too, whose files come and go.
      if (!(error instanceof VolumeError)) throw error;
    }
  }
  return entries;
}

function lazyLeaf(volume: Volume, path: string, { type, mode, stamp }: Stat, ino: number): Leaf {
  let opened: Content | undefined;
  const content: Content = {
    size: stamp.size,
    read(offset, length) {
      opened ??= volume.open(path);
      if (opened === undefined) throw new VolumeError('ENOENT', path);
      return opened.read(offset, length);
    },
  };
  const data =
    type === 'symlink' ? volume.readlink(path) : Body.stored([new Chunk(ino, stamp.size, content, 0)]);
  return new Leaf(data, mode, ino, ino, stamp.mtime * 1000, undefined, stamp);
}
