import { fatal } from '../primitives/errors.ts';
import { HEADS, isValidRefName, TAGS } from '../repository/refs/names.ts';
import type { Ref } from '../repository/refs/refs.ts';
import type { Repository } from '../repository/repository.ts';

export interface FindRefsOptions {
  /** Each is the end of a name, from a slash. Without any, every ref matches. */
  readonly patterns?: readonly string[];
  /** With `heads` or `tags`, only those refs are looked at. */
  readonly heads?: boolean;
  readonly tags?: boolean;
  /** Whether HEAD comes first, whatever the patterns are. */
  readonly head?: boolean;
}

export function findRefs(
  { refs }: Repository,
  { patterns = [], heads, tags, head }: FindRefsOptions = {},
): Ref[] {
  const prefixes: string[] = [];
  if (heads) prefixes.push(HEADS);
  if (tags) prefixes.push(TAGS);
  if (prefixes.length === 0) prefixes.push('refs/');
  const matches = ({ name }: Ref): boolean =>
    patterns.length === 0 || patterns.some((pattern) => `/${name}`.endsWith(`/${pattern}`));
  const matching = prefixes.flatMap((prefix) => refs.list(prefix)).filter(matches);
  const oid = head ? refs.resolve('HEAD') : undefined;
  return oid === undefined ? matching : [{ name: 'HEAD', oid }, ...matching];
}

/** The ref that has just this full name. */
export function findExactRef({ refs }: Repository, name: string): Ref | undefined {
  const oid = name === 'HEAD' || name.startsWith('refs/') ? refs.resolve(name) : undefined;
  return oid === undefined ? undefined : { name, oid };
}

/** Throws for a ref whose object is missing. */
export function checkRefTarget({ objects }: Repository, { name, oid }: Ref): void {
  if (!objects.has(oid)) throw fatal('missing-object', `git show-ref: bad ref ${name} (${oid})`);
}

/** Whether a ref of this name could exist here, and does not. A name that no ref can have gets a warning. */
export function isAbsentRef(repo: Repository, name: string): boolean {
  if (isValidRefName(name) && name.includes('/')) return !repo.refs.exists(name);
  repo.invocation.warn(`ref '${name}' ignored`);
  return false;
}
