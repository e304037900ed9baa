import { expect, test } from 'vitest';
import { runEngine, storeFrom } from '../oracle/engine.ts';
import { besideGraph } from '../oracle/graph-text.ts';
import { runGit } from '../oracle/native.ts';
import { randomHistory } from './histories.ts';
import { historyLines } from './history-lines.ts';
import { Random } from './random.ts';

// HISTORY_SEEDS=200 makes the run larger. docs/compatibility.md names the rare differences that it then finds.
const SEEDS = Number(process.env.HISTORY_SEEDS ?? 16);

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'history %i reads as it does in git',
  async (seed) => {
    const random = new Random(seed);
    const size = random.between(8, 28);
    // Among commits of one date, git's `describe` counts too many.
    const distinctDates = seed % 2 === 0;
    const directory = randomHistory(random, size, distinctDates);
    const { graph, diff, describe, ...others } = historyLines(random, size);
    const makers = [
      graph,
      graph,
      graph,
      graph,
      diff,
      diff,
      diff,
      ...Object.values(others),
      ...(distinctDates ? [describe] : []),
    ];
    const store = await storeFrom(directory);
    for (const line of makers.map((make) => make())) {
      const { exitCode, stdout } = runGit(directory, line);
      const ours = await runEngine(directory, line, { store });
      const view = line.includes('--graph') ? besideGraph : (text: string) => text;
      expect([ours.exitCode, view(ours.stdout)], `git ${line.join(' ')}`).toEqual([exitCode, view(stdout)]);
    }
  },
);
