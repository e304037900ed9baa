import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { viewOf } from '../oracle/combining.ts';
import type { Comparison, Side, Situation, Step } from '../oracle/oracle.ts';
import { reasonToCountApart, type Parting } from './apart.ts';
import { differences, seedsFrom, situationCache } from './cases.ts';
import { randomSequence } from './everyday-lines.ts';
import { Random } from './random.ts';
import { BRANCHES, randomHistory, randomState } from './situations.ts';

const SEEDS = seedsFrom('EVERYDAY', 40);
const CASES_PER_STATE = 4;
const CASES_PER_HISTORY = 20;

/** No later command reads these. What git leaves in them depends on how it works inside. */
const SCRATCH_FILES = /\.git\/(AUTO_MERGE|COMMIT_EDITMSG|rebase-merge\/patch)$/;

/**
 * In a sparse checkout, git clears the skip-worktree bit of a file that is there whenever it reads the index. Whether
 * it then saves the index depends on the clock. So native git reads and saves the index of both sides at the end.
 */
const SETTLE_INDEX = '$ if [ -e .git/info/sparse-checkout ]; then git update-index --force-write-index; fi';

const isLine = (step: Step): step is string[] => Array.isArray(step);
const exitCodes = ({ outputs }: Side) => outputs.map(({ exitCode }) => exitCode);

async function play(situation: Situation, steps: Step[], options: Comparison) {
  const sides = await situation.compare([...steps, SETTLE_INDEX], options);
  const view = ({ outputs, state }: Side) => viewOf({ outputs: outputs.slice(0, -1), state });
  const git = view(sides.git);
  const engine = view(sides.engine);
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

test(`${SEEDS.length} random sequences of everyday commands leave what git leaves`, async () => {
  const tally = {
    cases: 0,
    sameState: 0,
    apart: {} as Record<string, number[]>,
    lines: 0,
    succeeded: 0,
    sameWords: 0,
  };
  const reports: string[] = [];
  const reuse = situationCache();
  for (const seed of SEEDS) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), randomHistory);
    const state = reuse('state', Math.floor(seed / CASES_PER_STATE), (random) =>
      history.and(
        random.chance(0.6) ? `git checkout -q ${random.pick(BRANCHES)}` : randomState(random, { flags: 0 }),
      ),
    );
    const steps = randomSequence(new Random(-seed - 2));
    const options = {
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
    const reason = await reasonToCountApart(parting);
    if (reason === undefined) reports.push(describeParting(seed, parting));
    else (tally.apart[reason] ??= []).push(seed);
  }

  console.log(JSON.stringify(tally));
  expect(reports.join('\n')).toBe('');
  // A generator whose lines all fail, or whose cases all are counted apart, would prove little.
  if (process.env.EVERYDAY_SEEDS) return;
  expect(tally.succeeded).toBeGreaterThan(tally.lines / 3);
  expect(tally.sameState).toBeGreaterThan(tally.cases * 0.8);
}, 7_200_000);
