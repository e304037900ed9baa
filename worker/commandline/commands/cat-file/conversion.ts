import { Contents } from '../../../diff/contents.ts';
import { workTreeAttributes } from '../../../repository/rules/attributes.ts';
import { Converter } from '../../../repository/convert/convert.ts';
import type { Repository } from '../../../repository/repository.ts';
import type { Leaf } from '../../../repository/objects/tree-walk.ts';
import { isRegular } from '../../../repository/objects/tree.ts';
import type { CatFileLine } from './options.ts';

export type Conversion = (file: Leaf, bytes: Uint8Array) => Uint8Array;

/** What `--filters` or `--textconv` makes of a blob. Undefined if the line has neither. */
export function conversionOf(repo: Repository, { options }: CatFileLine): Conversion | undefined {
  if (options.textconv) {
    const contents = new Contents(repo);
    return (file, bytes) => contents.converted(file) ?? bytes;
  }
  if (!options.filters) return undefined;
  const converter = new Converter(repo, workTreeAttributes(repo));
  return ({ path, mode, oid }, bytes) => (isRegular(mode) ? converter.toWorkTree(path, bytes, oid) : bytes);
}
