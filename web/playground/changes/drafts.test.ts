import { afterAll, expect, onTestFinished, test } from 'vitest';
import { Session } from '../session/session.ts';
import { openScratchStore, runSetup } from '../session/setup.ts';
import { Drafts } from './drafts.ts';

const git = await openScratchStore(undefined);
afterAll(() => git.close());

async function boxIn(directory: string) {
  await runSetup(git, directory, ['git init', 'git commit --allow-empty -m Base']);
  const session = new Session(git, directory);
  onTestFinished(() => session.close());
  await session.refresh();
  const drafts = () => new Drafts(session);
  return {
    drafts,
    async commit(purpose, from, message) {
      const before = drafts();
      before.keep(purpose, from, message);
      await session.enter(`git commit --allow-empty -m ${message} ${purpose === 'amend' ? '--amend' : ''}`);
      before.markSent(purpose, from, message);
    },
    async after(line: string) {
      await session.enter(line);
      drafts().followUndo();
      return drafts().text('new', '');
    },
  };
}

test('a commit that is undone gives its message back, and never takes the place of other typing', async () => {
  const { drafts, commit, after } = await boxIn('/new');
  await commit('new', '', 'One');
  await commit('new', '', 'Two');
  const shown = [];
  for (const verb of ['undo', 'undo', 'redo', 'redo']) shown.push(await after(`git ${verb}`));
  expect(shown).toEqual(['Two', 'One', 'Two', '']);

  drafts().keep('new', '', 'Three');
  expect([await after('git undo'), await after('git redo')]).toEqual(['Three', 'Three']);
  drafts().keep('new', '', '');
  await after('git undo');
  expect(await after('git branch no-more-redo')).toBe('Two');
});

test('an amend that is undone is ready to be made again, and one that is reset away is not', async () => {
  const { drafts, commit, after } = await boxIn('/amend');
  await commit('amend', 'Base', 'Better');
  await after('git undo');
  expect(drafts().amendment).toBe('Better');
  await after('git redo');
  await after('git reset HEAD@{1}');
  expect(drafts().isAmending).toBe(false);
});
