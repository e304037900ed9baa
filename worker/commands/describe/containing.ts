import type { Oid } from '../../repository/objects/oid.ts';
import { TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Name } from './names.ts';

/** A way from a ref down to a commit: `start`, and then `steps` first parents. */
interface Way {
  readonly name: Name;
  readonly start: string;
  readonly steps: number;
  readonly cost: number;
}

/** Crossing to a merge's other parent costs more than any run of first parents. */
const MERGE_COST = 65535;

/** A commit as a revision below one of some refs, such as `v1.1~3^2`. Older tags win, and then shorter ways. */
export function nameFromAbove(
  { objects }: Repository,
  names: readonly Name[],
  target: Oid,
): string | undefined {
  const isTag = (name: Name): boolean => name.ref.startsWith(TAGS);
  const lengthOf = ({ cost, steps }: Way): number => cost + (steps > 0 ? MERGE_COST : 0);
  const beats = (way: Way, known: Way): boolean => {
    const [byAge, byLength] = [way.name.time - known.name.time, lengthOf(way) - lengthOf(known)];
    if (isTag(way.name) !== isTag(known.name)) return isTag(way.name);
    return (isTag(way.name) ? byAge || byLength : byLength || byAge) < 0;
  };
  const textOf = ({ start, steps }: Way): string => (steps === 0 ? start : `${start}~${steps}`);

  const ways = new Map<Oid, Way>();
  const reach = (oid: Oid, way: Way): [Oid, Way][] => {
    const known = ways.get(oid);
    if (known && !beats(way, known)) return [];
    ways.set(oid, way);
    return [[oid, way]];
  };
  for (const name of names.toSorted((a, b) => Number(isTag(b)) - Number(isTag(a)) || a.time - b.time)) {
    const pending = reach(name.commit, { name, start: name.text.replace(/^heads\//, ''), steps: 0, cost: 0 });
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [oid, way] = next;
      const onward = objects
        .readCommit(oid)
        .parents.flatMap((parent, at) =>
          reach(
            parent,
            at === 0
              ? { ...way, steps: way.steps + 1, cost: way.cost + 1 }
              : { name, start: `${textOf(way)}^${at + 1}`, steps: 0, cost: way.cost + MERGE_COST },
          ),
        );
      pending.push(...onward.reverse());
    }
  }
  const way = ways.get(target);
  return way && textOf(way) + (way.cost === 0 && way.name.isAnnotated ? '^0' : '');
}
