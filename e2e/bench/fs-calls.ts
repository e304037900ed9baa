import assert from 'node:assert/strict';
import { STORE } from './jobs.ts';
import { median, note, printSection, target, times, timing } from './report.ts';
import type { Plan } from './speed.ts';

const DIRECTORIES = Array.from({ length: 20 }, (_, at) => `dir${at}`);
const PATHS = Array.from({ length: 2000 }, (_, at) => `dir${at % 20}/file${at}`);
const CONTENDERS = ['switchyard', 'isomorphic-git'] as const;

/** `most` is the target for our time over LightningFS's. Each file holds its own path. */
const JOBS = [
  { title: '2,000 of `stat`', call: ['oneByOne', 'stat'], paths: PATHS, most: 2 },
  { title: '2,000 of `readFile`', call: ['oneByOne', 'readFile'], paths: PATHS, most: 2 },
  { title: 'all stats: `readTree`, or a walk', call: ['sizeOfTree'], paths: PATHS, most: 2 },
  { title: '200 of `writeFile`', call: ['oneByOne', 'writeFile'], paths: PATHS.slice(0, 200) },
] as const;

export async function callOneByOne({ arena, rounds }: Plan) {
  const samples = JOBS.map(() => ({ switchyard: [] as number[], 'isomorphic-git': [] as number[] }));
  for (let round = 1; round <= rounds; round++) {
    for (const contender of CONTENDERS) {
      note(`calls ${round} of ${contender}`);
      await arena.clear();
      const writer = await arena.tab(contender);
      await writer.call('open', STORE);
      await writer.call('burst', DIRECTORIES, PATHS);
      await writer.close();

      const tab = await arena.tab(contender);
      await tab.call('open', STORE);
      // LightningFS opens its database at the first call, which is no part of what is measured.
      await tab.call('oneByOne', 'stat', PATHS.slice(0, 1));
      for (const [at, { call, paths }] of JOBS.entries()) {
        const { ms, value } = await tab.call(...(call as readonly [string]), paths);
        assert.equal(value, paths.join('').length);
        samples[at]?.[contender].push(ms);
      }
      await tab.close();
    }
  }
  const rows = JOBS.map((job, at) => {
    const [ours, theirs] = CONTENDERS.map((contender) => samples[at]?.[contender]);
    const ratio = median(ours) / median(theirs);
    const aim = 'most' in job ? target(`at most ${times(job.most)}`, ratio <= job.most) : '';
    return [job.title, timing(ours), timing(theirs), times(ratio), aim];
  });
  printSection(
    'Calls one by one',
    'A new tab awaits each call before the next, on 2,000 small files. LightningFS saves its tree once, after the last write.',
    [['ms', 'git.fs', 'plain LightningFS', 'Ratio', 'Target'], ...rows],
  );
}
