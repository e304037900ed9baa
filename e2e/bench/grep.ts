import assert from 'node:assert/strict';
import { loadavg } from 'node:os';
import { figure, median, note, printSection, target, times, timing } from './report.ts';
import type { Session } from './session.ts';
import type { Plan } from './speed.ts';

const MOST_TIMES = 3;
const SEARCHES = [
  { pattern: 'TODO', kind: 'fixed' },
  { pattern: 'function +parse[A-Z][a-z]+', kind: 'extended' },
];

/**
 * Searches the work tree of a fresh clone, beside native git. A first search is in a new tab, which has shown its
 * status and its last commit, and has read no file. The same search is then made again.
 */
export async function measureGrep({ arena, expected, rounds }: Plan) {
  await arena.clear();
  const git = await arena.session('git');
  const cloner = await arena.session('switchyard');
  for (const session of [cloner, git]) {
    await session.call('open', 'grep');
    await session.call('clone', arena.urlOf(expected.repository));
  }
  await cloner.close();

  const rows = [];
  const ratios = { first: [] as number[], again: [] as number[] };
  for (const { pattern, kind } of SEARCHES) {
    note(`grep: ${pattern}`);
    const ms = { first: [] as number[], again: [] as number[], git: [] as number[] };
    const { value: lines } = await git.call('grep', pattern, kind);
    const search = async (session: Session) => {
      const result = await session.call('grep', pattern, kind);
      assert.equal(result.value, lines, 'git finds another number of lines');
      return result.ms;
    };
    for (let round = 0; round < rounds; round++) {
      const tab = await arena.session('switchyard');
      await tab.call('open', 'grep');
      await tab.call('status');
      await tab.call('run', 'log', '-1');
      ms.first.push(await search(tab));
      ms.git.push(await search(git));
      ms.again.push(await search(tab));
      await tab.close();
    }
    const first = median(ms.first) / median(ms.git);
    const again = median(ms.again) / median(ms.git);
    ratios.first.push(first);
    ratios.again.push(again);
    const figures = [timing(ms.git), timing(ms.first), times(first), timing(ms.again), times(again)];
    rows.push([`\`${pattern}\``, String(lines), ...figures]);
  }
  const verdicts = [
    target(`A first search within ${MOST_TIMES} times git's time`, Math.max(...ratios.first) <= MOST_TIMES),
    target('A repeated one', Math.max(...ratios.again) <= MOST_TIMES),
  ];
  const files = figure(expected.pathsOf('main').length);
  printSection(
    'Grep',
    `${files} files, at a load average of ${figure(loadavg()[0] ?? NaN)}. ${verdicts.join('. ')}.`,
    [['Pattern', 'Lines', 'git, ms', 'First, ms', 'Beside git', 'Again, ms', 'Beside git'], ...rows],
  );
}
