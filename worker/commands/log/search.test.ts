import { expect, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';

const project = situation(`
  save 'Open the line'; GIT_AUTHOR_NAME=Linea save 'Paint the bridge'
  tick; git commit -q --allow-empty -m 'Paint the depot' -m 'In green'
`);

test.each([
  [{ message: 'paint' }, ['Paint the depot', 'Paint the bridge']],
  [{ messageOrAuthor: 'line' }, ['Paint the bridge', 'Open the line']],
  [{ message: 'bridge\n' }, ['Paint the bridge']],
  [{ message: 'the depot\r\n\r\nIn green' }, ['Paint the depot']],
  [{ message: 'bridge\ngreen' }, []],
  [{ author: 'nobody\n' }, []],
  [{ messageOrAuthor: 'nothing\n' }, []],
])('a typed search for %j finds %j', async (search, subjects) => {
  const { repo } = await imported(project.fresh());
  const { commits } = await repo.log(search);
  expect(commits.map(({ message }) => message.split('\n')[0])).toEqual(subjects);
});
