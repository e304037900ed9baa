import * as fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { comparable, type Side } from '../oracle/oracle.ts';
import { reasonToCountApart } from './apart.ts';
import { differences, seedsFrom, situationCache } from './cases.ts';
import { randomCheckoutLine } from './checkout-lines.ts';
import { Random } from './random.ts';
import { randomHistory, randomState } from './situations.ts';

// RANDOM_MATCH keeps only the cases whose `<number>: <line>` matches it, and RANDOM_KEEP is a directory for the
// repositories of the cases that differ.
const SEEDS = seedsFrom('RANDOM', 120);
const MATCH = new RegExp(process.env.RANDOM_MATCH ?? '');
const LINES_PER_STATE = 4;
const CASES_PER_HISTORY = 20;

/** Whether the engine gives git's refusal, and leaves out only what git printed on its way there. */
function refusesAlike(git: Side, engine: Side) {
  const theirs = comparable(git.outputs[0]);
  const ours = comparable(engine.outputs[0]);
  return theirs.exitCode === ours.exitCode && ours.stderr !== '' && theirs.stderr.includes(ours.stderr);
}

test(`${SEEDS.length} random lines of switch, checkout, restore and sparse-checkout do what git does`, async () => {
  const tally = { cases: 0, succeeded: 0, sameState: 0, sameWords: 0 };
  const apart: Record<string, number[]> = {};
  const reports: string[] = [];
  const reuse = situationCache();

  for (const seed of SEEDS) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), randomHistory);
    const state = reuse('state', Math.floor(seed / LINES_PER_STATE), (random) =>
      history.and(randomState(random)),
    );
    const line = randomCheckoutLine(new Random(-seed - 2));
    if (!MATCH.test(`${seed}: ${line.join(' ')}`)) continue;
    const options = { refresh: line[0] === 'sparse-checkout' };
    const { git, engine } = await state.compare([line], options);
    const theirs = comparable(git.outputs[0]);
    const ours = comparable(engine.outputs[0]);
    const sameState = theirs.exitCode === ours.exitCode && isDeepStrictEqual(git.state, engine.state);
    if (!sameState) {
      const before = (await state.compare([], options)).git.state;
      const reason = await reasonToCountApart({
        situation: state,
        options,
        steps: [line],
        before,
        git,
        engine,
      });
      // A fault that git finds late is one that the engine must find too, and first.
      const isSound =
        reason !== 'gitFailedHalfway' ||
        (refusesAlike(git, engine) && isDeepStrictEqual(engine.state, before));
      if (reason !== undefined && isSound) {
        (apart[reason] ??= []).push(seed);
        continue;
      }
    }
    const sameWords = isDeepStrictEqual(theirs, ours);
    tally.cases++;
    tally.succeeded += Number(theirs.exitCode === 0);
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

  console.log([...reports, JSON.stringify({ ...tally, ...apart })].join('\n'));
  expect(tally.sameState).toBe(tally.cases);
  expect(tally.sameWords).toBeGreaterThanOrEqual(tally.cases * 0.99);
  // A generator whose lines all fail would prove little.
  expect(tally.succeeded).toBeGreaterThanOrEqual(Math.floor(tally.cases / 3));
}, 3_600_000);
