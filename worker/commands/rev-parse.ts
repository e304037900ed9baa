import { fatal } from '../primitives/errors.ts';
import type { ObjectType } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { expandRef, resolveRevision, shortenRef } from '../history/revisions/revisions.ts';

export interface ResolveOptions {
  /** Any name of gitrevisions(7), as `main`, `HEAD~2`, `@{upstream}` or `v1:README.md`. */
  readonly revision: string;
}

export interface ResolvedRevision {
  readonly oid: string;
  readonly type: ObjectType;
  /** The full name of the ref that it names, if it names one. For HEAD, that of its branch. */
  readonly ref: string | undefined;
}

/** The object that a revision names, or undefined if it names none. */
export function resolve(repo: Repository, { revision }: ResolveOptions): ResolvedRevision | undefined {
  const oid = resolveRevision(repo, revision);
  if (oid === undefined) return undefined;
  const type = repo.objects.typeOf(oid);
  if (type === undefined) throw fatal('missing-object', `bad object ${revision}`);
  return { oid, type, ref: expandRef(repo, revision)[0] };
}

/** `full` is as `refs/heads/main`. The others are short, and `auto` is as strict as `core.warnAmbiguousRefs` says. */
export type RefNameStyle = 'full' | 'strict' | 'loose' | 'auto';

/** The name of the ref that a revision names. Undefined if it names none, or several. */
export function refNameOf(repo: Repository, revision: string, style: RefNameStyle): string | undefined {
  const mindsAmbiguity = repo.config.bool('core.warnAmbiguousRefs') ?? true;
  const [ref, ...rivals] = expandRef(repo, revision);
  if (mindsAmbiguity && rivals.length > 0) {
    repo.invocation.warn(`refname '${revision}' is ambiguous`, 'error');
    return undefined;
  }
  if (ref === undefined || style === 'full') return ref;
  return shortenRef(repo, ref, style === 'auto' ? mindsAmbiguity : style === 'strict');
}
