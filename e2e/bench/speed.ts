import assert from 'node:assert/strict';
import type { Arena, Contender, Track } from './arena.ts';
import { Expected, JOBS, playRound, STORE, type Job, type Samples } from './jobs.ts';
import { blobId } from './native.ts';
import { figure, median, megabytes, note, printSection, target, times, timing } from './report.ts';
import { generated, packBytes, STANDARD } from './repositories.ts';

export interface Plan<Where extends Track = Arena> {
  arena: Where;
  /** The repository of the main table. */
  expected: Expected;
  contenders: Contender[];
  jobs: Job[];
  rounds: number;
}

export type Results = Partial<Record<Contender, Samples>>;

function describe(expected: Expected) {
  const files = expected.pathsOf('main').length;
  const far = expected.differing('far').length;
  const pack = megabytes(packBytes(expected.repository));
  return `${figure(files)} files and a pack of ${pack}; ${figure(far)} files differ in the large switch`;
}

/** Contenders take turns, so that a slow spell of the machine falls on all. A peer that goes wrong does not score. */
async function race({ arena, expected, contenders, jobs, rounds }: Plan<Track>): Promise<Results> {
  const results: Results = Object.fromEntries(contenders.map((name) => [name, {}]));
  for (let round = 1; round <= rounds; round++) {
    for (const [contender, samples] of Object.entries(results) as [Contender, Samples][]) {
      note(`round ${round} of ${contender} on ${expected.repository}`);
      try {
        await playRound(arena, contender, expected, jobs, samples);
      } catch (error) {
        if (contender === 'switchyard' || contender === 'git') throw error;
        console.log(`${contender} went wrong, and is left out: ${String(error).split('\n')[0]}\n`);
        Reflect.deleteProperty(results, contender);
      }
    }
  }
  return results;
}

export async function compareWithPeers(plan: Plan<Track>): Promise<Results> {
  const results = await race(plan);
  const rows = plan.jobs.map((job) => {
    const of = (contender: Contender) => median(results[contender]?.[job]);
    const peers = [of('isomorphic-git'), of('wasm-git')].filter(Number.isFinite);
    const lead = Math.min(...peers) / of('switchyard');
    const native = of('switchyard') / of('git');
    const targets = [target(times(JOBS[job].lead), lead >= JOBS[job].lead, lead)];
    if (job === 'switch') targets.push(target('no slower than git', native <= 1, native));
    const cells = plan.contenders.map((contender) => timing(results[contender]?.[job]));
    return [JOBS[job].title, ...cells, times(lead), targets.join('; ')];
  });
  const head = ['ms', ...plan.contenders, 'Lead over the faster peer', 'Target'];
  printSection('Beside the peers', `The repository has ${describe(plan.expected)}.`, [head, ...rows]);
  return results;
}

/** `known` saves measuring the standard repository again. */
export async function growWithFiles(plan: Plan, known: Samples | undefined) {
  const alone = async (copies: number) => {
    const expected = new Expected(await generated({ ...STANDARD, copies }));
    const rounds = Math.min(plan.rounds, copies === 1 ? Infinity : 2);
    return {
      expected,
      samples: (await race({ ...plan, expected, rounds, contenders: ['switchyard'] })).switchyard,
    };
  };
  const small = known ?? (await alone(1)).samples;
  const large = await alone(10);
  const rows = plan.jobs.map((job) => {
    const ratio = median(large.samples?.[job]) / median(small?.[job]);
    const most = JOBS[job].growth;
    const cells = [timing(small?.[job]), timing(large.samples?.[job]), times(ratio)];
    return [JOBS[job].title, ...cells, target(`at most ${times(most)}`, ratio <= most)];
  });
  const head = ['ms', '5,000 files', '50,000 files', 'Ratio', 'Target'];
  printSection('Ten times the files', `The larger has ${describe(large.expected)}.`, [head, ...rows]);
}

export async function growWithCommits({ arena, rounds }: Plan) {
  const measure = async (commits: number) => {
    note(`${commits} commits`);
    const expected = new Expected(await generated({ ...STANDARD, files: 200, commits }));
    const samples = { log: [] as number[], switch: [] as number[] };
    await cloneInto(arena, expected).then((tab) => tab.close());
    for (let round = 0; round < 2 * rounds; round++) {
      const tab = await arena.tab();
      const branch = round % 2 === 0 ? 'far' : 'main';
      await tab.call('openAndStatus', STORE);
      const log = await tab.call('run', 'log', '-30', 'main');
      assert.equal(
        String(log.value)
          .match(/^ {4}Change \d+$/gm)
          ?.at(-1),
        `    Change ${commits - 30}`,
      );
      samples.log.push(log.ms);
      samples.switch.push((await tab.call('switchTo', branch)).ms);
      await expected.checkFiles(tab, branch);
      await tab.close();
    }
    return samples;
  };
  const short = await measure(500);
  const long = await measure(50_000);
  const rows = (['log', 'switch'] as const).map((job) => {
    const ratio = median(long[job]) / median(short[job]);
    const title = job === 'log' ? 'the first 30 commits of log' : 'switch';
    return [title, timing(short[job]), timing(long[job]), times(ratio), target('at most 1.5×', ratio <= 1.5)];
  });
  const head = ['ms', '500 commits', '50,000 commits', 'Ratio', 'Target'];
  printSection('A hundred times the commits', 'Each is measured in a new tab, on 200 files.', [
    head,
    ...rows,
  ]);
}

export async function writeInBurst({ arena, rounds }: Plan) {
  const directories = Array.from({ length: 50 }, (_, at) => `dir${at}`);
  const paths = Array.from({ length: 5000 }, (_, at) => `dir${at % 50}/file${at}`);
  const samples = { switchyard: [] as number[], 'isomorphic-git': [] as number[] };
  for (let round = 1; round <= rounds; round++) {
    for (const contender of ['switchyard', 'isomorphic-git'] as const) {
      note(`burst ${round} of ${contender}`);
      await arena.clear();
      const writer = await arena.tab(contender);
      const reader = await arena.tab(contender);
      await writer.call('open', STORE);
      samples[contender].push((await writer.call('burst', directories, paths)).ms);
      await writer.close();
      await reader.call('open', STORE);
      assert.deepEqual(
        (await reader.call('read', paths)).value,
        paths.map((path) => blobId(Buffer.from(path))),
      );
    }
  }
  const lead = median(samples['isomorphic-git']) / median(samples.switchyard);
  printSection(
    'Writing files',
    'The tab is closed once the writes have resolved, and another reads them back.',
    [
      ['ms', 'git.fs', 'plain LightningFS', 'Lead', 'Target'],
      [
        '5,000 small files at once',
        ...Object.values(samples).map(timing),
        times(lead),
        target('3×', lead >= 3),
      ],
    ],
  );
}

/** Gives a tab of Switchyard's that has just cloned into an empty store. */
export async function cloneInto(arena: Arena, expected: Expected) {
  await arena.clear();
  const tab = await arena.tab();
  await tab.call('open', STORE);
  await tab.call('clone', arena.urlOf(expected.repository));
  return tab;
}
