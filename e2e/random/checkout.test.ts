import * as fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { comparable, type Side } from '../oracle/oracle.ts';
import { randomCheckoutLine } from './checkout-lines.ts';
import { Random } from './random.ts';
import { randomHistory, randomState } from './situations.ts';

// RANDOM_CASES=5000 runs the full comparison, and RANDOM_FIRST says where to start.
const CASES = Number(process.env.RANDOM_CASES ?? 200);
const FIRST = Number(process.env.RANDOM_FIRST ?? 0);
const LINES_PER_STATE = 4;
const CASES_PER_HISTORY = 20;
const LATE_REFUSAL = /^fatal: (cannot lock ref|cannot set up tracking information)/m;

function differences(git: Side, engine: Side) {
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

test(`${CASES} random lines of switch, checkout, restore and sparse-checkout do what git does`, async () => {
  const tally = { cases: 0, succeeded: 0, sameState: 0, sameWords: 0, halfSwitchedByGit: 0 };
  const reports: string[] = [];
  const built = new Map<string, ReturnType<typeof randomHistory>>();
  const reuse = (kind: string, seed: number, make: (random: Random) => ReturnType<typeof randomHistory>) => {
    const key = `${kind} ${seed}`;
    for (const [other, situation] of built) {
      if (other === key || !other.startsWith(kind)) continue;
      situation.discard();
      built.delete(other);
    }
    const situation = built.get(key) ?? make(new Random(seed * 3 + kind.length));
    built.set(key, situation);
    return situation;
  };

  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), randomHistory);
    const state = reuse('state', Math.floor(seed / LINES_PER_STATE), (random) =>
      history.and(randomState(random)),
    );
    const line = randomCheckoutLine(new Random(-seed - 2));
    const { git, engine } = await state.compare([line], {
      inStore: seed % 2 === 1,
      refresh: line[0] === 'sparse-checkout',
    });
    // Git finds some faults in a new branch only after it has switched the files. We must leave no trace.
    if (LATE_REFUSAL.test(git.outputs[0]?.stderr ?? '')) {
      const untouched = (await state.compare([])).git.state;
      tally.halfSwitchedByGit += Number(!isDeepStrictEqual(git.state, untouched));
      git.state = untouched;
    }
    const [theirs, ours] = [git, engine].map(({ outputs }) => outputs.map((output) => comparable(output))[0]);
    const sameState = theirs?.exitCode === ours?.exitCode && isDeepStrictEqual(git.state, engine.state);
    const sameWords = isDeepStrictEqual(theirs, ours);
    tally.cases++;
    tally.succeeded += Number(theirs?.exitCode === 0);
    tally.sameState += Number(sameState);
    tally.sameWords += Number(sameWords);
    if (sameState && sameWords) continue;
    const said = sameWords
      ? [`  both: ${JSON.stringify(ours)}`]
      : [`  git:  ${JSON.stringify(theirs)}`, `  ours: ${JSON.stringify(ours)}`];
    reports.push([`case ${seed}: git ${line.join(' ')}`, ...said, ...differences(git, engine)].join('\n'));
    if (process.env.RANDOM_KEEP)
      fs.cpSync(state.fresh(), `${process.env.RANDOM_KEEP}/${seed}`, {
        recursive: true,
        verbatimSymlinks: true,
      });
  }

  console.log([...reports, JSON.stringify(tally)].join('\n'));
  expect(tally.sameState).toBe(CASES);
  expect(tally.sameWords).toBeGreaterThanOrEqual(CASES * 0.99);
  // A generator whose lines all fail would prove little.
  expect(tally.succeeded).toBeGreaterThanOrEqual(Math.floor(CASES / 3));
}, 3_600_000);
