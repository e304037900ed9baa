import * as fs from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from './fixtures.ts';

test('a damaged file is named, the rest is saved, and work goes on after a repair', async ({ visit }) => {
  const app = await visit();
  const { page } = app;
  await app.type('echo doomed words > doomed.txt');
  await app.type('echo kept > kept.txt');
  await page.evaluate(async () => {
    const opening = indexedDB.open('switchyard:switchyard-app');
    await new Promise((done) => (opening.onsuccess = done));
    const transaction = opening.result.transaction('records', 'readwrite');
    const walk = transaction.objectStore('records').openCursor();
    walk.onsuccess = () => {
      const data = walk.result?.value.data;
      if (data instanceof Uint8Array && new TextDecoder().decode(data) === 'doomed words\n')
        walk.result?.delete();
      walk.result?.continue();
    };
    await new Promise((done) => (transaction.oncomplete = done));
    opening.result.close();
  });

  await page.getByRole('link', { name: 'Repositories' }).click();
  await app.button('Check for damage').click();
  await expect(page.getByRole('list', { name: 'Damage' })).toHaveText('/sandbox/doomed.txt');

  const downloading = page.waitForEvent('download');
  await app.button('Save all that is whole').click();
  const saved = unzipSync(fs.readFileSync(await (await downloading).path()));
  expect(strFromU8(saved['store/sandbox/kept.txt'])).toBe('kept\n');
  expect(Object.keys(saved)).not.toContain('store/sandbox/doomed.txt');

  await app.button('Repair').click();
  await app.button('Check for damage').click();
  await expect(page.getByText('Nothing is damaged.')).toBeVisible();
  await app.button('Open sandbox').click();
  expect(await app.type('git status --short')).toMatch(/^(?!.*doomed).*kept\.txt/s);
});
