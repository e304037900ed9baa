import type { ListRefOptions } from '../../commands/for-each-ref.ts';
import {
  listTags,
  createTag,
  deleteTags,
  type CreateTagOptions,
  type CreatedTag,
  type ListedTag,
} from '../../commands/tag.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { changesRepository, readsRepository, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface TagCommands {
  /** Patterns are matched against the name without `refs/tags/`. */
  list(options?: ListRefOptions & CallOptions): Promise<ListedTag[]>;
  create(options: CreateTagOptions & CallOptions): Promise<CreatedTag>;
  /** Deletes tags: all of them, or none. It gives what each pointed at. */
  delete(options: { names: readonly string[] } & CallOptions): Promise<{ name: string; oid: Oid }[]>;
}

export default {
  list: readsRepository(listTags),
  create: changesRepository(createTag),
  delete: changesRepository(deleteTags),
} satisfies CallsOf<TagCommands>;

export type { CreatedTag, CreateTagOptions, ListedTag } from '../../commands/tag.ts';
