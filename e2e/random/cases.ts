import type { Side, Situation } from '../oracle/oracle.ts';
import { Random } from './random.ts';

/** The seeds of a run: `<NAME>_CASES` of them from `<NAME>_FIRST` on, or those that `<NAME>_SEEDS` lists with commas. */
export function seedsFrom(name: string, usualCount: number) {
  const listed = process.env[`${name}_SEEDS`];
  if (listed) return listed.split(',').map(Number);
  const first = Number(process.env[`${name}_FIRST`] ?? 0);
  return Array.from({ length: Number(process.env[`${name}_CASES`] ?? usualCount) }, (_, at) => first + at);
}

/** The paths at which two states differ, each with the lines that only one side has. */
export function differences(git: Pick<Side, 'state'>, engine: Pick<Side, 'state'>) {
  const paths = [...new Set([...Object.keys(git.state), ...Object.keys(engine.state)])];
  return paths
    .filter((path) => git.state[path] !== engine.state[path])
    .map((path) => {
      const [theirs = [], ours = []] = [git, engine].map((side) =>
        (side.state[path] ?? '(absent)').split('\n'),
      );
      const only = (a: string[], b: string[]) => a.filter((line) => !b.includes(line)).join(' | ');
      return `  ${path}\n    git:  ${only(theirs, ours)}\n    ours: ${only(ours, theirs)}`;
    });
}

/** Gives a function that makes a situation from a seed, and keeps just the latest of each kind for the next cases. */
export function situationCache() {
  const latest = new Map<string, { seed: number; situation: Situation }>();
  return (kind: string, seed: number, make: (random: Random) => Situation) => {
    const known = latest.get(kind);
    if (known?.seed === seed) return known.situation;
    known?.situation.discard();
    const situation = make(new Random(seed * 3 + kind.length));
    latest.set(kind, { seed, situation });
    return situation;
  };
}
