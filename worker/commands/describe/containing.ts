import { reachTest } from '../../history/reach.ts';
import { Nodes, type Node } from '../../history/node.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Name } from './names.ts';

/** A revision that leads from a ref down to a commit: `stem`, and then `run` first parents. */
interface Route {
  readonly name: Name;
  readonly stem: string;
  readonly run: number;
  /** How often it turns to a parent other than the first. */
  readonly turns: number;
  /** How many first parents it takes in all. */
  readonly straights: number;
}

function isTag(name: Name): boolean {
  return name.ref.startsWith(TAGS);
}

function textOf({ stem, run }: Route): string {
  return run === 0 ? stem : `${stem}~${run}`;
}

/** The route, one step further. Parents count from 0. */
function toParent(route: Route, parent: number): Route {
  if (parent === 0) return { ...route, run: route.run + 1, straights: route.straights + 1 };
  return { ...route, stem: `${textOf(route)}^${parent + 1}`, run: 0, turns: route.turns + 1 };
}

/** Lower is better. Tags go by age and then by length, and other refs, which come after them, the other way round. */
function rankOf({ name, run, turns, straights }: Route): number[] {
  const suffixes = turns + Math.sign(run);
  return isTag(name) ? [0, name.time, suffixes, straights] : [1, suffixes, straights, name.time];
}

function isBetter(route: Route, rival: Route): boolean {
  const rivalRank = rankOf(rival);
  const differences = rankOf(route).map((value, at) => value - (rivalRank[at] ?? 0));
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}

/** A commit as a revision below one of some refs, such as `v1.1~3^2`. Of equally good ones, the first found stays. */
export function nameFromAbove(repo: Repository, names: readonly Name[], target: Oid): string | undefined {
  const nodes = new Nodes(repo.objects);
  const leadsToTarget = reachTest(repo, [target]);
  const best = new Map<Node, Route>();
  const improves = ({ node, route }: { node: Node; route: Route }): boolean => {
    const rival = best.get(node);
    if (!leadsToTarget(node.oid) || (rival && !isBetter(route, rival))) return false;
    best.set(node, route);
    return true;
  };

  for (const name of names.toSorted((a, b) => Number(isTag(b)) - Number(isTag(a)) || a.time - b.time)) {
    const start = { name, stem: name.text.replace(/^heads\//, ''), run: 0, turns: 0, straights: 0 };
    const pending = [{ node: nodes.get(name.commit), route: start }].filter(improves);
    for (let place = pending.pop(); place; place = pending.pop()) {
      const { node, route } = place;
      const onward = node.parents.map((parent, at) => ({ node: parent, route: toParent(route, at) }));
      pending.push(...onward.filter(improves).reverse());
    }
  }
  const route = best.get(nodes.get(target));
  if (route === undefined) return undefined;
  // An annotated tag alone would name the tag, and not its commit.
  return route.name.commit === target && route.name.isAnnotated ? `${route.stem}^0` : textOf(route);
}
