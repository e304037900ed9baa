import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { viewOf } from '../oracle/combining.ts';
import type { Comparison, Side, Situation, Step } from '../oracle/oracle.ts';
import { differences, situationCache } from './cases.ts';
import { KNOWN_DIFFERENCES, reasonToCountApart, type Parting } from './everyday-apart.ts';
import { randomSequence } from './everyday-lines.ts';
import { Random } from './random.ts';
import { BRANCHES, randomHistory, randomState } from './situations.ts';

// EVERYDAY_CASES=2000 runs the full comparison, and EVERYDAY_FIRST says where to start.
const CASES = Number(process.env.EVERYDAY_CASES ?? 40);
const FIRST = Number(process.env.EVERYDAY_FIRST ?? 0);
const CASES_PER_STATE = 4;
const CASES_PER_HISTORY = 20;

/** No later command reads these. What git leaves in them depends on how it works inside. */
const SCRATCH_FILES = /\.git\/(AUTO_MERGE|COMMIT_EDITMSG|rebase-merge\/patch)$/;

const isLine = (step: Step): step is string[] => Array.isArray(step);
const exitCodes = ({ outputs }: Side) => outputs.map(({ exitCode }) => exitCode);

async function play(situation: Situation, steps: Step[], options: Comparison) {
  const sides = await situation.compare(steps, options);
  const [git, engine] = [viewOf(sides.git), viewOf(sides.engine)];
  return {
    git,
    engine,
    agrees: isDeepStrictEqual([exitCodes(git), git.state], [exitCodes(engine), engine.state]),
  };
}

async function findParting(situation: Situation, all: Step[], options: Comparison): Promise<Parting> {
  let before: Side['state'] = {};
  for (let length = 0; ; length++) {
    const steps = all.slice(0, length);
    const { git, engine, agrees } = await play(situation, steps, options);
    if (!agrees || length === all.length) return { situation, options, steps, before, git, engine };
    before = git.state;
  }
}

function describeParting(seed: number, { steps, git, engine }: Parting) {
  const lines = steps.map((step) => (isLine(step) ? step.join(' ') : '(edits)')).join(' ; ');
  const said = [
    `  git:  ${JSON.stringify(git.outputs.at(-1))}`,
    `  ours: ${JSON.stringify(engine.outputs.at(-1))}`,
  ];
  return [`case ${seed}: ${lines}`, ...said, ...differences(git, engine)].join('\n');
}

test(`${CASES} random sequences of everyday commands leave what git leaves`, async () => {
  const tally = {
    cases: 0,
    sameState: 0,
    apart: {} as Record<string, number>,
    lines: 0,
    succeeded: 0,
    sameWords: 0,
  };
  const reports: string[] = [];
  const reuse = situationCache();
  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), randomHistory);
    const state = reuse('state', Math.floor(seed / CASES_PER_STATE), (random) =>
      history.and(
        random.chance(0.6) ? `git checkout -q ${random.pick(BRANCHES)}` : randomState(random, { flags: 0 }),
      ),
    );
    const steps = randomSequence(new Random(-seed - 2));
    // A store starts no editor.
    const options = {
      inStore: seed % 2 === 1 && !steps.flat().includes('-i'),
      refresh: true,
      ignore: SCRATCH_FILES,
    };
    const { git, engine, agrees } = await play(state, steps, options);
    tally.cases++;
    if (agrees) {
      const said = git.outputs.flatMap((output, at) =>
        isLine(steps[at] ?? '') ? { output, ours: engine.outputs[at] } : [],
      );
      tally.sameState++;
      tally.lines += said.length;
      tally.succeeded += said.filter(({ output }) => output.exitCode === 0).length;
      tally.sameWords += said.filter(({ output, ours }) => isDeepStrictEqual(output, ours)).length;
      continue;
    }
    const parting = await findParting(state, steps, options);
    const reason = KNOWN_DIFFERENCES[seed] ?? (await reasonToCountApart(parting));
    if (reason === undefined) reports.push(describeParting(seed, parting));
    else tally.apart[reason] = (tally.apart[reason] ?? 0) + 1;
  }

  console.log(JSON.stringify(tally));
  expect(reports.join('\n')).toBe('');
  // A generator whose lines all fail, or whose cases all are counted apart, would prove little.
  expect(tally.succeeded).toBeGreaterThan(tally.lines / 3);
  expect(tally.sameState).toBeGreaterThan(tally.cases * 0.8);
}, 7_200_000);
