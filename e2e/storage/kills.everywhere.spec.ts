import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { expect, openGitIn, runIn, test, type Tab } from '../browser/everywhere/harness.ts';
import { sh } from '../oracle/native.ts';
import { Random } from '../random/random.ts';
import { pictureIn } from './in-page.ts';
import { serveOrigin } from './origin.ts';

// KILLS=50 is the full run.
const KILLS = Number(process.env.KILLS ?? 3);
const DATE = '1700000000 +0000';
/** With fixed dates, a job leaves the same bytes each time. */
const env = { GIT_AUTHOR_DATE: DATE, GIT_COMMITTER_DATE: DATE };

/** A line of git's, or a burst of `fs` writes with this text. */
type Call = string[] | string;

/** Each job starts from a fresh clone with an edit in it, and is a few calls, each awaited. */
function jobsFor(url: string): Record<string, Call[]> {
  return {
    clone: [['clone', url, '/work/second']],
    switch: [
      ['switch', 'topic'],
      ['switch', 'main'],
    ],
    commit: [
      ['add', '.'],
      ['commit', '-m', 'edit'],
    ],
    merge: [['merge', '--no-edit', 'origin/side']],
    fetch: [['fetch']],
    fs: ['first', 'second', 'third'],
  };
}

/** Starts the calls. The page tells the number of each that has resolved. */
function play(tab: Tab, calls: Call[]) {
  return tab.evaluate(async (calls) => {
    for (const [at, call] of calls.entries()) {
      if (typeof call === 'string') {
        const write = (number: number) =>
          git.fs.promises.writeFile(`/work/app/dir3/${number}`, call.repeat(number * 9));
        await Promise.all(Array.from({ length: 200 }, (_, number) => write(number)));
      } else {
        const { exitCode, stderr } = await git.run(call, { cwd: '/work/app' });
        if (exitCode !== 0) throw new Error(stderr);
      }
      await tell(at + 1);
    }
  }, calls);
}

/** An index holds the times at which files were written, so it is told by its entries. */
async function stateIn(tab: Tab) {
  const state = await pictureIn(tab, '/work');
  for (const path of Object.keys(state).filter((it) => it.endsWith('/.git/index'))) {
    state[path] = await runIn(tab, `/work/${path.replace('/.git/index', '')}`, 'ls-files', '--stage');
  }
  return state;
}

test(`${KILLS} kills at random moments each leave the state before or after a call, and lose none that resolved`, async ({
  ownBrowser,
  kind,
}) => {
  test.skip(kind === 'webkit-private', 'a private window forgets everything');
  test.setTimeout(120_000 + KILLS * 20_000);
  const { server, url, directory } = await serveOrigin();
  const browser = await ownBrowser();
  const open = async () => {
    const tab = await browser.openTab();
    await openGitIn(tab, { env });
    return tab;
  };
  let tab = await open();
  await tab.evaluate(() => git.fs.promises.mkdir('/trash'));
  await runIn(tab, '/', 'clone', url, '/template/app');
  await tab.evaluate(() => git.fs.promises.writeFile('/template/app/dir3/1', 'edited'));
  sh(directory, 'seq 5 70000 >fetched; save later');
  const reset = async () => {
    await tab.evaluate(async () => {
      await git.fs.promises.rename('/work', `/trash/${crypto.randomUUID()}`).catch(() => undefined);
      await git.fs.promises.cp('/template', '/work', { recursive: true });
    });
    await runIn(tab, '/', 'init', '/trash');
    await runIn(tab, '/trash', 'clean', '-ffdq');
  };

  // A run that is not disturbed shows every state that may be found, and how long a job takes.
  const jobs = [];
  for (const [name, calls] of Object.entries(jobsFor(url)).slice(0, KILLS)) {
    await reset();
    const states = [await stateIn(tab)];
    let duration = 0;
    for (const call of calls) {
      const start = performance.now();
      await play(tab, [call]);
      duration += performance.now() - start;
      states.push(await stateIn(tab));
      expect(states.at(-1), name).not.toEqual(states.at(-2));
    }
    jobs.push({ name, calls, states, duration });
  }

  const random = new Random(1);
  const tally: Record<string, number> = {};
  for (let kill = 0; kill < KILLS; kill++) {
    const job = jobs[kill % jobs.length];
    if (job === undefined) throw new Error('there are no jobs');
    await reset();
    tab.told.length = 0;
    const playing = play(tab, job.calls).catch((error: Error) => expect(error.message).toMatch(/closed/));
    await sleep(random.next() * job.duration * 1.2);
    await browser.restart();
    await playing;
    const resolved = Number(tab.told.at(-1) ?? 0);

    tab = await open();
    const state = await stateIn(tab);
    const reached = job.states.findIndex((it) => isDeepStrictEqual(it, state));
    if (reached < 0) expect(state, `kill ${kill}, in ${job.name}`).toEqual(job.states[resolved]);
    expect(reached, `kill ${kill}, in ${job.name}`).toBeGreaterThanOrEqual(resolved);
    expect((await tab.evaluate(() => git.checkStore())).files, `kill ${kill}`).toEqual([]);
    const outcome = `${job.name}: ${reached === job.calls.length ? 'finished' : 'cut short'}`;
    tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
  if (process.env.KILLS) console.log(kind, tally);
  await server.close();
});
