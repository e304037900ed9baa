import { expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../../e2e/oracle/engine.ts';
import { sh } from '../../../e2e/oracle/native.ts';
import { shapedHistory } from '../../../e2e/oracle/shaped-history.ts';
import { log } from '../../../worker/commands/log.ts';
import type { Git, LogOptions } from '../../client/index.ts';
import { readHistory, type History } from './history.ts';
import { Place } from './place.ts';

/** Reads a repository on the disk as the playground reads one in its store. */
function read(directory: string, earlier?: History) {
  const git = {
    run: (argv: string[]) => runEngine(directory, argv),
    repo: () => ({ log: async (options: LogOptions) => log(repositoryIn(directory), options) }),
    fs: { promises: { readFile: async () => '' } },
  };
  const where = { head: repositoryIn(directory).refs.head(), gitDir: directory, commonDir: directory };
  return readHistory(new Place(git as unknown as Git, directory), where, earlier);
}

const lanesOf = ({ commits }: History) => commits.list.map(({ subject, lane }) => `${subject} ${lane}`);

test('the graph is kept across a switch, and laid out anew when main moves or the commits change', async () => {
  const directory = shapedHistory([[], [0], [0]]);
  sh(directory, 'git branch main c1');
  const first = await read(directory);
  expect(lanesOf(first)).toEqual(['c2 1', 'c1 0', 'c0 0']);
  expect(first.commits.list[0]?.tracks).toEqual([{ child: 0, parent: 2, lane: 1 }]);

  sh(directory, 'git symbolic-ref HEAD refs/heads/c1');
  expect((await read(directory, first)).commits).toBe(first.commits);

  sh(directory, 'git branch -f main c2');
  expect(lanesOf(await read(directory, first))).toEqual(['c2 0', 'c1 1', 'c0 0']);

  sh(directory, 'git branch -f main c1; git branch -qD c2');
  expect(lanesOf(await read(directory, first))).toEqual(['c1 0', 'c0 0']);
});
