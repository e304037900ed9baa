import type { ListRefOptions } from '../../commands/for-each-ref.ts';
import {
  listTags,
  createTag,
  deleteTags,
  type CreateTagOptions,
  type CreatedTag,
  type ListedTag,
} from '../../commands/tag.ts';
import { verifyTags, type VerifyTagOptions } from '../../commands/verify.ts';
import type { Verification } from '../../repository/signatures/verify.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface TagCommands {
  /** Patterns are matched against the name without `refs/tags/`. */
  list(options?: ListRefOptions & CallOptions): Promise<ListedTag[]>;
  create(options: CreateTagOptions & CallOptions): Promise<CreatedTag>;
  /** Deletes tags: all of them, or none. It gives what each pointed at. */
  delete(options: { names: readonly string[] } & CallOptions): Promise<{ name: string; oid: Oid }[]>;
  /** Checks the signatures of tag objects, with `programs.verify`. One that is not valid is an outcome, not an error. */
  verify(options: VerifyTagOptions & CallOptions): Promise<Verification[]>;
}

export default {
  list: readsRepository(listTags),
  create: changesRepository(createTag),
  delete: changesRepository(deleteTags),
  verify: readsRepository(verifyTags),
} satisfies CallsOf<TagCommands>;

export type { CreatedTag, CreateTagOptions, ListedTag } from '../../commands/tag.ts';
export type { VerifyTagOptions } from '../../commands/verify.ts';
