import { expect, it } from 'vitest';
import { shapes } from './option-check/in-worker.ts';
import { loadCall } from './call-table.ts';

it('finds every call that the public types give a repository', async () => {
  const names = Object.keys(shapes.calls).filter((name) => name.startsWith('repo.'));
  expect(names).toEqual(expect.arrayContaining(['repo.switch', 'repo.gc', 'repo.cherryPick.start']));
  for (const name of names) {
    await expect(loadCall(name), name).resolves.toMatchObject({ run: expect.any(Function) });
  }
});
