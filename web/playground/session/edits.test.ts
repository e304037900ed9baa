import { afterAll, expect, test } from 'vitest';
import { openGit } from '../../client/index.ts';
import { Edits } from './edits.ts';

const git = await openGit({ storage: 'memory' });
afterAll(() => git.close());
const fs = git.fs.promises;
const BASE = '\ufeffone\r\ntwo\r\nthree\r\nfour\r\n';
const tab = () => ({ edits: new Edits(git, () => '/'), seen: { text: BASE } });

test.each([
  ['distant lines', 'one', 'four'],
  ['neighbouring lines', 'three', 'two'],
  ['one line', 't', 'two'],
  ['one place', 'two', 'two'],
])('two tabs that type in %s both keep their text', async (name, first, second) => {
  const path = `/${name}`;
  await fs.writeFile(path, BASE);
  const a = tab();
  const b = tab();
  await a.edits.save(path, BASE.replace(first, '$&A'), a.seen);
  for (const typed of ['B', 'BC']) await b.edits.save(path, BASE.replace(second, `$&${typed}`), b.seen);
  const both = BASE.replace(second, '$&BC').replace(first, '$&A');
  expect(await fs.readFile(path)).toEqual(new TextEncoder().encode(both));
});

test('saves that race keep both texts', async () => {
  await fs.writeFile('/race', BASE);
  const save = (word: string, { edits, seen } = tab()) =>
    edits.save('/race', BASE.replace(word, '$&!'), seen);
  await Promise.all([save('one'), save('four')]);
  expect(await fs.readFile('/race', 'utf8')).toContain('one!\r\ntwo\r\nthree\r\nfour!');
});

test.each([
  ['rewritten', new TextEncoder().encode('all new')],
  ['binary', new Uint8Array([0, 255])],
])('a version that is %s moves beside the file', async (name, other) => {
  const { edits, seen } = tab();
  await fs.writeFile(`/${name}`, other);
  await edits.save(`/${name}`, 'mine', seen);
  await edits.save(`/${name}`, 'mine too', seen);
  expect(seen).toEqual({ text: 'mine too', displacedTo: `/${name}.other` });
  expect(await fs.readFile(`/${name}`, 'utf8')).toBe('mine too');
  expect(await fs.readFile(`/${name}.other`)).toEqual(other);
});
