import assert from 'node:assert/strict';
import { loadavg } from 'node:os';
import { figure, median, note, printSection, target, times, timing } from './report.ts';
import type { Plan } from './speed.ts';

const MOST_TIMES = 3;
const SEARCHES = [
  { pattern: 'TODO', kind: 'fixed' },
  { pattern: 'function +parse[A-Z][a-z]+', kind: 'extended' },
];

/** Searches the work tree of a fresh clone, beside native git. The first search of each is shown apart. */
export async function measureGrep({ arena, expected, rounds }: Plan) {
  await arena.clear();
  const sessions = [await arena.session('switchyard'), await arena.session('git')];
  for (const session of sessions) {
    await session.call('open', 'grep');
    await session.call('clone', arena.urlOf(expected.repository));
  }
  const rows = [];
  const ratios = [];
  for (const { pattern, kind } of SEARCHES) {
    note(`grep: ${pattern}`);
    const ms: number[][] = [[], []];
    const found: unknown[] = [];
    for (let round = 0; round <= rounds; round++) {
      for (const [at, session] of sessions.entries()) {
        const result = await session.call('grep', pattern, kind);
        ms[at]?.push(result.ms);
        found[at] = result.value;
      }
      assert.equal(found[0], found[1], 'git finds another number of lines');
    }
    const [[first = NaN, ...ours] = [], [, ...gits] = []] = ms;
    const ratio = median(ours) / median(gits);
    ratios.push(ratio);
    rows.push([`\`${pattern}\``, String(found[0]), figure(first), timing(ours), timing(gits), times(ratio)]);
  }
  for (const session of sessions) await session.close();
  const verdict = target(`Within ${MOST_TIMES} times git's time`, Math.max(...ratios) <= MOST_TIMES);
  printSection(
    'Grep',
    `${figure(expected.pathsOf('main').length)} files, at a load average of ${figure(loadavg()[0] ?? NaN)}. ${verdict}.`,
    [['Pattern', 'Lines', 'First, ms', 'Again, ms', 'git, ms', 'Beside git'], ...rows],
  );
}
