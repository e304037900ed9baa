import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eachAgrees, viewOf } from '../../e2e/oracle/combining.ts';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { runGit, sh, type Output } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { shapedHistory, shapes, type Shape } from '../../e2e/oracle/shaped-history.ts';
import { getBisect, markBisect } from './bisect.ts';
import { planStep } from './bisect/plan-step.ts';
import { replayBisect } from './bisect/replay.ts';
import { startBisect } from './bisect/start.ts';
import { Bisection } from './bisect/state.ts';

const RUNS = Number(process.env.BISECT_RUNS ?? 12);

const line = situation(`
  for n in 1 2 3 4 5 6 7 8; do put f $n; put dir/g$((n % 2)) $n; save c$n; git tag c$n; done
  git switch -qc side c3; commit s
  git switch -qc merged main; git merge -q --no-edit side; git mv f renamed; save moved
  git switch -q main
`);
const steps = (text: string) => text.split('; ').map((it) => (it.startsWith('$') ? it : `bisect ${it}`));

describe('as in git', () => {
  eachAgrees(
    line,
    [
      'good; log; reset; terms; next; run true; replay none; start; terms; good c1 c2; next; new; bad c7 c8; bad none',
      'start; bad; good c1; terms; terms --term-bad; view --oneline; bad; good; good; log',
      'start c8 c1; good c6; start c5 c2; reset none; reset c2',
      'start; new; next; old; reset',
      "start --first-parent --no-checkout --term-new=fixed --term-old broken c8 c1 -- dir/g0 'a b'; fixed; skip c1..c2",
      'start c8 side; bad',
      'start --term-old=fast --term-new=slow c8 side; slow',
      'start c8 side; skip',
      'start c8 side; good; bad c2',
      'start c1 c8; start c3 c3; start c8 c1 -- none; start none --; start --none; start c8 none',
      'start c4 c1; skip; skip',
      'start merged~ c8 side; start merged merged~; start --first-parent merged c7; good',
      'start c8 c1; good; $ git bisect log >../log; bad; replay ../log; reset; replay ../log',
      '$ git bisect start c8 c1; good; $ git bisect bad; bad; $ git bisect reset',
    ].map(steps),
  );

  test.each(['skip', 'good', 'old', 'a b'])('refuses the term %s, and begins nothing', async (term) => {
    const words = ['bisect', 'start', `--term-new=${term}`];
    const expected = runGit(line.fresh(), words);
    const directory = line.fresh();
    expect(await runEngine(directory, words)).toEqual(expected);
    expect(getBisect(repositoryIn(directory))).toBeUndefined();
  });

  test.each([
    ['start c8 side; bad', /^hint: History was bad before it forked/m],
    ['start c8 side; skip', /^hint: The search goes on as if/m],
    ['start c1 c8', /^hint: The search needs the 'good' commits/m],
    ['start c8 c1 -- none', /^hint: No commit in the range/m],
  ])('%s has advice of our own', async (text, advice) => {
    const directory = line.fresh();
    let stderr = '';
    for (const step of steps(text)) ({ stderr } = await runEngine(directory, step.split(' ')));
    expect(stderr).toMatch(advice);
  });

  test('an edit in the way refuses the start', () => line.and('put f edited').agrees('bisect start c8 c1'));

  line.each(
    [
      "start c8 c1; run sh -c 'test $(cat f) -lt 3'",
      "start c4 c1; run; run sh -c 'exit 200'; run sh -c 'exit 127'; run sh -c 'exit 125'",
    ].map(steps),
    { needs: 'processes' },
  );
});

const withoutAdvice = (output: Output) => viewOf({ outputs: [output], state: {} });

/** Gives both sides the same verdicts, from the same start, and compares what they print. */
async function compareSearch(shape: Shape, start: string[], seed: number, timeOf?: (n: number) => number) {
  const gits = shapedHistory(shape, timeOf);
  const ours = shapedHistory(shape, timeOf);
  for (let words = ['start', ...start], turn = 0; ; turn++) {
    const expected = runGit(gits, ['bisect', ...words]);
    const printed = await runEngine(ours, ['bisect', ...words]);
    expect(withoutAdvice(printed), words.join(' ')).toEqual(withoutAdvice(expected));
    if (!expected.stdout.startsWith('Bisecting')) return;
    // A skip changes how ties are broken. The root is never the best test, so git's choice stays regular.
    const skipsRoot = turn === 0 && seed % 5 === 0 && !expected.stdout.includes('] c0\n');
    words = skipsRoot ? ['skip', 'c0'] : [(seed >> turn) & 1 ? 'good' : 'bad'];
  }
}

test('tests the commits that git does, in random histories', { timeout: 600_000 }, async () => {
  const searches = fc.asyncProperty(shapes, fc.nat(), fc.nat(3), async (shape, seed, kind) => {
    const ends = [`c${shape.length - 1}`, `c${seed % Math.ceil(shape.length / 3)}`];
    const options = kind === 0 ? ['--first-parent'] : [];
    await compareSearch(shape, [...options, ...ends], seed >> 4, kind === 1 ? () => 0 : undefined);
  });
  await fc.assert(searches, { seed: 15, numRuns: RUNS, endOnFailure: true });
});

test('settles for nearly half of a long history, as git does', () => {
  const directory = shapedHistory(Array.from({ length: 4200 }, (_, n) => (n === 0 ? [] : [n - 1])));
  const repo = repositoryIn(directory);
  const bisection = new Bisection(repo);
  for (const length of [21, 22, 1365, 1366, 2047, 2048, 3071, 3072, 3073, 4096, 4199]) {
    const { stdout } = runGit(directory, ['rev-list', '--bisect-vars', `c${length - 1}`]);
    const gits = Object.fromEntries(stdout.split('\n').map((it) => it.replaceAll("'", '').split('=')));
    expect(planStep(bisection, repo.refs.resolve(`refs/heads/c${length - 1}`)), `${length}`).toEqual({
      status: 'testing',
      commit: gits.bisect_rev,
      remaining: { commits: Number(gits.bisect_good), steps: Number(gits.bisect_steps) },
    });
  }
});

test('with paths, tests the commits that git does across merges', { timeout: 600_000 }, async () => {
  const moves = fc.array(fc.tuple(fc.nat(2), fc.nat(3)), { minLength: 14, maxLength: 14 });
  for (const plan of fc.sample(moves, { seed: 15, numRuns: Math.ceil(RUNS / 6) })) {
    const script = plan.map(([branch, action], n) => {
      const change = `commit n${n} ${action === 1 ? 'other' : 'dir'}/${n}`;
      const merge = `tick; git merge -q --no-ff --no-edit b${(branch + 1) % 3}`;
      return `git switch -q b${branch}; ${action === 0 ? merge : change}`;
    });
    const history = situation(`commit root; git branch b0; git branch b1; git branch b2
      ${script.join('\n')}
      git switch -q b0; git merge -q --no-edit b1; git merge -q --no-edit b2`);
    await history.agrees(steps('start b0 main -- dir; bad; good; start b0 main -- other; good'));
    history.discard();
  }
});

describe('typed calls', () => {
  test('a skipped stretch is left far behind, and the culprit is found beside it', async () => {
    const repo = repositoryIn(shapedHistory(Array.from({ length: 41 }, (_, n) => (n === 0 ? [] : [n - 1]))));
    const tested: number[] = [];
    let step = await startBisect(repo, { bad: 'c40', good: ['c0'] });
    const numberOf = (commit: string) => Number(repo.objects.readCommit(commit).message.slice(1));
    while (step.status === 'testing') {
      const n = numberOf(step.commit);
      tested.push(n);
      const verdict = n >= 27 ? 'bad' : 'good';
      step = await markBisect(repo, { verdict: n >= 17 && n <= 23 ? 'skip' : verdict });
    }
    expect(Math.abs(tested[1] - tested[0])).toBe(10);
    expect(step.status === 'found' && numberOf(step.commit)).toBe(27);
  });

  test('git replays the log of a start in a subdirectory', async () => {
    const directory = line.fresh();
    const options = { bad: 'c8', good: ['c1'], paths: ['g0'], terms: { bad: 'slow' } };
    const step = await startBisect(repositoryIn(`${directory}/dir`), options);
    expect(getBisect(repositoryIn(directory))).toMatchObject({ origin: 'main', paths: ['dir/g0'] });
    sh(directory, 'git bisect log >../log; git bisect reset; git bisect replay ../log');
    expect(step).toMatchObject({ commit: sh(directory, 'git rev-parse HEAD').trim() });
  });

  test('a log with a stray word is refused by its line', async () => {
    const log = '\ufeffgit bisect start\r\n# note\r\ngit bisect fine c1\r\n';
    await expect(replayBisect(repositoryIn(line.fresh()), { log })).rejects.toThrow(/^line 3 .*'fine'/);
  });
});
