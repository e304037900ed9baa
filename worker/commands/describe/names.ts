import type { Oid } from '../../repository/objects/oid.ts';
import { plainRefName, TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { wildmatch } from '../../primitives/patterns/wildmatch.ts';

/** Which refs may give a commit its name. */
export interface NameChoice {
  /** Annotated tags, as by default, every tag, or every ref. */
  readonly refs?: 'annotated' | 'tags' | 'all' | undefined;
  /** Globs, of which a ref's short name must match one. */
  readonly match?: readonly string[] | undefined;
  /** Globs, of which it must match none. */
  readonly exclude?: readonly string[] | undefined;
}

export interface Name {
  readonly ref: string;
  readonly text: string;
  readonly commit: Oid;
  readonly isAnnotated: boolean;
  /** When it was tagged, or else committed. */
  readonly time: number;
}

/** The refs that lead to commits, in order. Lightweight tags are among them even if only annotated ones count. */
export function namesOf({ refs, objects }: Repository, choice: NameChoice): Name[] {
  const { match = [], exclude = [] } = choice;
  const everyRef = choice.refs === 'all';
  return refs.list(everyRef ? 'refs/' : TAGS).flatMap(({ name: ref, oid }) => {
    const short = plainRefName(ref);
    const matchesAny = (globs: readonly string[]): boolean => globs.some((glob) => wildmatch(glob, short));
    if (match.length + exclude.length > 0 && short === ref) return [];
    const commit = objects.peel(oid, 'commit');
    if (commit === undefined || matchesAny(exclude) || (match.length > 0 && !matchesAny(match))) return [];
    const time =
      commit === oid ? objects.readCommit(oid).committer.time : (objects.readTag(oid).tagger?.time ?? 0);
    return {
      ref,
      text: everyRef ? ref.slice('refs/'.length) : short,
      commit,
      isAnnotated: commit !== oid,
      time,
    };
  });
}

/** Each commit's best name: an annotated tag, the newest first, then any tag, then any ref. */
export function bestNames(names: readonly Name[]): Map<Oid, Name> {
  const rankOf = ({ ref, isAnnotated, time }: Name): number => {
    if (isAnnotated) return 2 + time;
    return ref.startsWith(TAGS) ? 1 : 0;
  };
  const best = new Map<Oid, Name>();
  for (const name of names) {
    const rival = best.get(name.commit);
    if (rival === undefined || rankOf(name) > rankOf(rival)) best.set(name.commit, name);
  }
  return best;
}
