import { expect, onTestFinished, test, vi } from 'vitest';
import { openGit } from '../../client/index.ts';
import { fingerprint, keepDraft, restoreDrafts } from './drafts.ts';

test('an edit that was cut off is stored later, and overwrites nothing that came since', async () => {
  const page = new EventTarget();
  const storage = new Map();
  vi.stubGlobal('localStorage', {
    getItem: (key) => storage.get(key),
    setItem: (key, text) => storage.set(key, text),
  });
  const git = await openGit();
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  onTestFinished(async () => {
    vi.unstubAllGlobals();
    await git.close();
  });
  const fs = git.fs.promises;
  const files = { same: 'old', changed: 'theirs', saved: 'old' };
  for (const [name, text] of Object.entries(files)) await fs.writeFile(`/${name}`, text);
  const draft = (path: string) =>
    keepDraft({ store: git.name, path, text: 'mine', earlier: [fingerprint('old')] });
  for (const path of ['/same', '/changed', '/gone']) draft(path);
  draft('/saved')();
  page.dispatchEvent(new Event('pagehide'));

  await Promise.all([restoreDrafts(git), restoreDrafts(git)]);
  await restoreDrafts(git);
  const names = await fs.readdir('/');
  const texts = await Promise.all(names.map(async (name) => [name, await fs.readFile(`/${name}`, 'utf8')]));
  expect(Object.fromEntries(texts)).toEqual({
    ...files,
    same: 'mine',
    'changed.unsaved': 'mine',
    'gone.unsaved': 'mine',
  });
});
