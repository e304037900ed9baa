import type { Pointer } from '../repository/convert/lfs-pointer.ts';
import type { Repository } from '../repository/repository.ts';
import type { Version } from '../repository/objects/tree.ts';
import type { Volume } from '../storage/volume.ts';
import type { Unstored } from './plan.ts';

/** A file of Git LFS that was written as its pointer, since its content is not here. */
export interface LeftPointer {
  readonly repo: Repository;
  readonly path: string;
  readonly pointer: Pointer;
  /** What the writer was given. Writing it again gives the content, once that has come. */
  readonly file: Version | Unstored;
}

const lists = new WeakMap<Volume, LeftPointer[]>();

/** Starts a new list for the command that runs on a volume. The writer adds to it. */
export function collectLeftPointers(volume: Volume): readonly LeftPointer[] {
  const list: LeftPointer[] = [];
  lists.set(volume, list);
  return list;
}

export function noteLeftPointer(left: LeftPointer): void {
  lists.get(left.repo.volume)?.push(left);
}
