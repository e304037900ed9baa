import { expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { GitError } from './index.ts';

/** There is something for every call to act on, were it to take an empty list for its default. */
const busy = situation(`
  commit one a b; git init -q .git/library; (cd .git/library; commit one)
  git submodule -q add ./.git/library lib; save two; git config submodule.lib.url /app/.git/library
  git config -f .gitmodules submodule.other.path other; git config -f .gitmodules submodule.other.url /app/.git/library
  git update-index --add --cacheinfo 160000,$(git -C lib rev-parse HEAD),other; mkdir other; save three
  git clone -q --bare . .git/far; git remote add origin /app/.git/far; git -C .git/far branch unseen
  git switch -qc ahead; commit four; git switch -q main
  git config branch.main.remote .; git config branch.main.merge refs/heads/ahead; git config push.default current
  git -C .git/far update-ref refs/heads/main main~
  put a staged; git add a; put b edited; put new untracked
`);

const NOTHING = 'does nothing';

test.each([
  ['add', { paths: [] }, NOTHING],
  ['clean', { paths: [], directories: true }, NOTHING],
  ['reset', { paths: [], target: 'HEAD~' }, NOTHING],
  ['reset', { paths: [], mode: 'hard' }, 'invalid-argument'],
  ['commit', { paths: [], message: 'none' }, 'nothing-to-commit'],
  ['restore', { paths: [] }, 'invalid-argument'],
  ['stash.push', { paths: [] }, NOTHING],
  ['file.delete', { paths: [], recursive: true, force: true }, 'invalid-argument'],
  ['file.move', { sources: [], destination: 'lib' }, NOTHING],
  ['file.move', { sources: [], destination: 'absent' }, NOTHING],
  ['hunk.apply', { action: 'restore', files: [] }, NOTHING],
  ['branch.delete', { names: [] }, NOTHING],
  ['tag.delete', { names: [] }, NOTHING],
  ['fetch', { remote: 'origin', refspecs: [] }, NOTHING],
  ['push', { remote: 'origin', refspecs: [], force: true }, NOTHING],
  ['pull', { refspecs: [] }, 'invalid-argument'],
  ['merge.start', { commits: [] }, 'invalid-argument'],
  ['cherryPick.start', { commits: [] }, 'invalid-argument'],
  ['revert.start', { commits: [] }, 'invalid-argument'],
  ['rebase.start', { upstream: 'HEAD~', steps: [], autostash: true }, 'nothing-to-commit'],
  ['submodule.init', { paths: [] }, NOTHING],
  ['submodule.update', { paths: [], init: true }, NOTHING],
  ['submodule.sync', { paths: [] }, NOTHING],
  ['submodule.deinit', { paths: [], force: true }, 'invalid-argument'],
  ['worktree.repair', { paths: [] }, NOTHING],
])('%s with %j changes nothing: %s', async (name, options, expected) => {
  const { repo } = await imported(busy.fresh());
  const call = name.split('.').reduce((group, key) => group[key], repo);
  const result = await call(options).then(
    () => NOTHING,
    (error) => (error instanceof GitError ? error.code : error),
  );
  expect({ result, history: await repo.history.list() }).toEqual({ result: expected, history: [] });
});

test('a preview takes an empty list the same way', async () => {
  const { repo } = await imported(busy.fresh());
  expect(await repo.preview.clean({ paths: [] })).toMatchObject({ files: [], outcome: { paths: [] } });
});

test('a search only reads, so it takes an empty list for the default', async () => {
  const { repo } = await imported(busy.fresh());
  const everywhere = await repo.grep({ patterns: ['.'] });
  expect(everywhere.files).not.toEqual([]);
  expect(await repo.grep({ patterns: ['.'], paths: [], revisions: [] })).toEqual(everywhere);
});

test('what another option selects is still acted on', async () => {
  const { repo, out } = await imported(busy.fresh());
  await repo.commit({ paths: [], amend: true, message: 'reworded' });
  expect(await out('diff --cached --name-only')).toBe('a\n');
  await repo.commit({ paths: [], includeStaged: true, message: 'staged' });
  expect(await out('show --format= --name-only')).toBe('a\n');
  await repo.tag.create({ name: 'v1' });
  const { results } = await repo.push({ remote: 'origin', refspecs: [], tags: 'all' });
  expect(results[0].updates).toMatchObject([{ destination: 'refs/tags/v1' }]);
});

test('a remote with no branches to fetch fetches none', async () => {
  const { repo, out } = await imported(busy.fresh());
  await repo.remote.add({ name: 'none', url: '/app/.git/far', branches: [] });
  await repo.fetch({ remote: 'none' });
  expect(await out('branch -r')).toBe('');
});
