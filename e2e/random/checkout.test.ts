import * as fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { encodeText } from '../../worker/primitives/text.ts';
import { hashObject } from '../../worker/repository/objects/oid.ts';
import { quotePath } from '../../worker/primitives/path-quoting.ts';
import { runGit } from '../oracle/native.ts';
import { comparable, type Side, type Situation } from '../oracle/oracle.ts';
import { differences, situationCache } from './cases.ts';
import { randomCheckoutLine } from './checkout-lines.ts';
import { Random } from './random.ts';
import { randomHistory, randomState } from './situations.ts';

// RANDOM_CASES=5000 runs the full comparison. RANDOM_FIRST says where to start, RANDOM_MATCH keeps only the cases
// whose `<number>: <line>` matches it, and RANDOM_KEEP is a directory for the repositories of the cases that differ.
const CASES = Number(process.env.RANDOM_CASES ?? 120);
const FIRST = Number(process.env.RANDOM_FIRST ?? 0);
const MATCH = new RegExp(process.env.RANDOM_MATCH ?? '');
const LINES_PER_STATE = 4;
const CASES_PER_HISTORY = 20;
const LATE_REFUSAL =
  /^fatal: (cannot lock ref|cannot set up tracking information|.* is not a directory;).*\n/m;

/** Git finds some faults only after it has begun to write. We must refuse in the same words, and leave no trace. */
function withoutLateChanges(git: Side, untouched: Side): Side {
  const [{ exitCode, stderr }] = git.outputs;
  return {
    outputs: [{ exitCode, stdout: '', stderr: LATE_REFUSAL.exec(stderr)?.[0] ?? '' }],
    state: untouched.state,
  };
}

/** Whether, in a sparse checkout, git has destroyed an uncommitted file that is still there after our run. */
function onlyGitLostWork(state: Situation, untouched: Side, git: Side, engine: Side) {
  if (!untouched.state['repo/.git/config.worktree']?.includes('sparseCheckout = true')) return false;
  const { stdout } = runGit(state.fresh(), ['status', '--porcelain', '-z', '-uall', '--no-renames']);
  const isListed = (side: Side, path: string) =>
    side.state['(git status)'].includes(` ${quotePath(path, true)}\n`);
  return stdout
    .split('\0')
    .map((row) => row.slice(3))
    .some((path) => {
      const [before, afterGit, afterOurs] = [untouched, git, engine].map(
        (side) => side.state[`repo/${path}`],
      );
      const gitLostIt = before !== undefined && afterGit !== before && !isListed(git, path);
      if (!gitLostIt) return false;
      const isStaged = engine.state['repo/.git/index'].includes(hashObject('blob', encodeText(before)));
      return afterOurs === before || isListed(engine, path) || isStaged;
    });
}

test(`${CASES} random lines of switch, checkout, restore and sparse-checkout do what git does`, async () => {
  const tally = { cases: 0, succeeded: 0, sameState: 0, sameWords: 0 };
  const apart: Record<string, number[]> = { gitRefusedHalfway: [], gitLostWork: [], gitCrashed: [] };
  const reports: string[] = [];
  const reuse = situationCache();

  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const history = reuse('history', Math.floor(seed / CASES_PER_HISTORY), randomHistory);
    const state = reuse('state', Math.floor(seed / LINES_PER_STATE), (random) =>
      history.and(randomState(random)),
    );
    const line = randomCheckoutLine(new Random(-seed - 2));
    if (!MATCH.test(`${seed}: ${line.join(' ')}`)) continue;
    const played = await state.compare([line], {
      inStore: seed % 2 === 1,
      refresh: line[0] === 'sparse-checkout',
    });
    const { engine } = played;
    let { git } = played;
    if (git.outputs[0].exitCode === -1) {
      apart.gitCrashed.push(seed);
      continue;
    }
    if (LATE_REFUSAL.test(git.outputs[0].stderr) || !isDeepStrictEqual(git.state, engine.state)) {
      const untouched = (await state.compare([])).git;
      if (LATE_REFUSAL.test(git.outputs[0].stderr)) {
        if (!isDeepStrictEqual(git.state, untouched.state)) apart.gitRefusedHalfway.push(seed);
        git = withoutLateChanges(git, untouched);
      } else if (onlyGitLostWork(state, untouched, git, engine)) {
        apart.gitLostWork.push(seed);
        continue;
      }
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

  console.log([...reports, JSON.stringify({ ...tally, ...apart })].join('\n'));
  expect(tally.sameState).toBe(tally.cases);
  expect(tally.sameWords).toBeGreaterThanOrEqual(tally.cases * 0.99);
  // A generator whose lines all fail would prove little.
  expect(tally.succeeded).toBeGreaterThanOrEqual(Math.floor(tally.cases / 3));
}, 3_600_000);
