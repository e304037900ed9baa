import type { Side } from '../../diff/pairs.ts';
import { fatal } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Index } from '../../repository/index/index.ts';
import { readStaged } from '../../repository/index/read-staged.ts';
import { hashObject } from '../../repository/objects/oid.ts';
import { isRegular, type Mode } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { Converter } from '../../repository/convert/convert.ts';
import { workTreeAttributes } from '../../repository/rules/attributes.ts';
import { isSafePath, protectionOf } from '../../repository/work-tree/safe-path.ts';

/** Bytes, or a string that stands for its UTF-8. */
export type Content = string | Uint8Array;

export type FileKind = 'file' | 'executable' | 'symlink';

export function bytesOf(content: Content): Uint8Array {
  return typeof content === 'string' ? encodeText(content) : content;
}

/** The blob that `add` would make of a file with this content. */
export function blobFor(
  repo: Repository,
  index: Index,
  { path, content, convert = true }: { path: string; content: Content; convert?: boolean },
  mode: Mode,
  purpose: 'compare' | 'store' = 'compare',
): Uint8Array {
  const bytes = bytesOf(content);
  if (!convert || !isRegular(mode)) return bytes;
  const store = purpose === 'store';
  const indexed = (): Uint8Array | undefined => readStaged(repo, index, path);
  const converter = new Converter(repo, workTreeAttributes(repo));
  return converter.toRepository(path, bytes, { indexed, store, checkRoundTrip: store });
}

/** One side of a comparison, for a blob that need not be stored. */
export function sideFor(path: string, mode: Mode, blob: Uint8Array): Side {
  return { path, mode, oid: hashObject('blob', blob), read: () => blob };
}

export function checkFilePath({ config }: Repository, path: string, mode: Mode): void {
  if (isSafePath(path, mode, protectionOf(config))) return;
  throw fatal('unsafe-path', `invalid path '${path}'`, {
    paths: [path],
    hint: 'Give the path from the top of the work tree, as `src/app.js`.',
  });
}
