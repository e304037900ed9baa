import { refusal } from '../primitives/errors.ts';
import type { Repository } from '../repository/repository.ts';
import { Attributes, isAttributeName, workTreeAttributes } from '../repository/rules/attributes.ts';
import { resolveUserPath } from '../repository/pathspec/pathspec.ts';
import { readStaged } from '../repository/index/read-staged.ts';

export interface CheckAttributesOptions {
  /** The attributes to look up. By default all that a path has. */
  readonly names?: readonly string[];
  /** Whether `.gitattributes` files are read from the index alone. */
  readonly cached?: boolean;
}

export interface PathAttribute {
  readonly name: string;
  /** True if it is set, false if it is unset, and undefined if nothing specifies it. */
  readonly value: string | boolean | undefined;
}

/** A function that gives the attributes of a path from the current directory. It reads each rule file once. */
export function createAttributeChecker(
  repo: Repository,
  { names, cached }: CheckAttributesOptions = {},
): (path: string) => PathAttribute[] {
  const invalid = names?.find((name) => !isAttributeName(name));
  if (invalid !== undefined)
    throw refusal('invalid-name', `${invalid}: not a valid attribute name`, { exitCode: 255 });
  const index = repo.readIndex();
  const attributes = cached
    ? new Attributes(repo, (path) => readStaged(repo, index, path))
    : workTreeAttributes(repo, index);
  return (path) => {
    const values = attributes.of(resolveUserPath(repo, path) + (path.endsWith('/') ? '/' : ''));
    const wanted = names ?? [...attributes.names].filter((name) => values.has(name));
    return wanted.map((name) => ({ name, value: values.get(name) }));
  };
}
