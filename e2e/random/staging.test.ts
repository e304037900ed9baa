import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { viewOf } from '../oracle/combining.ts';
import { differences, situationCache } from './cases.ts';
import { Random } from './random.ts';
import { randomHistory, randomState } from './situations.ts';
import { randomStagingLine } from './staging-lines.ts';

// STAGING_CASES makes the run larger, and STAGING_FIRST says where to start.
const CASES = Number(process.env.STAGING_CASES ?? 40);
const FIRST = Number(process.env.STAGING_FIRST ?? 0);
const LINES_PER_STATE = 8;
const CASES_PER_HISTORY = 40;

test(`${CASES} random lines of status and staging, in odd states, do what git does`, async () => {
  const reports: string[] = [];
  const reuse = situationCache();
  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), randomHistory);
    const state = reuse('state', Math.floor(seed / LINES_PER_STATE), (random) =>
      history.and(randomState(random)),
    );
    const line = randomStagingLine(new Random(-seed - 2));
    const sides = await state.compare([line], { refresh: true, ignore: /COMMIT_EDITMSG/ });
    const git = viewOf(sides.git);
    const engine = viewOf(sides.engine);
    if (isDeepStrictEqual(git, engine)) continue;
    const said = [`  git:  ${JSON.stringify(git.outputs)}`, `  ours: ${JSON.stringify(engine.outputs)}`];
    reports.push([`case ${seed}: git ${line.join(' ')}`, ...said, ...differences(git, engine)].join('\n'));
  }
  expect(reports.join('\n')).toBe('');
}, 3_600_000);
