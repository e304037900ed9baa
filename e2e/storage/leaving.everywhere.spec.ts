import { expect, openGitIn, test } from '../browser/everywhere/harness.ts';

test('a page that follows a link during a write keeps the lock from nobody, and works when it is back', async ({
  openTab,
  kind,
}) => {
  const leaving = await openTab();
  const other = await openTab();
  await openGitIn(leaving);
  await openGitIn(other);
  await leaving.leaveBy(async () => {
    git.watch(({ paths, foreign }) => foreign && void tell(paths));
    const write = (byte: number) => git.fs.promises.writeFile('/file', new Uint8Array(3_000_000).fill(byte));
    await write(1);
    // The worker is never without a write, until one fails.
    const writeOn = async () => {
      for (let byte = 2; ; byte++) await write(byte);
    };
    writeOn().catch(() => undefined);
    setTimeout(() => Object.assign(document.createElement('a'), { href: '/other.html' }).click(), 20);
  });

  const written = other.evaluate(async () => {
    const bytes = await git.fs.promises.readFile('/file');
    await git.fs.promises.writeFile('/note', 'from the other tab');
    return { size: bytes.length, isWhole: bytes.every((byte) => byte === bytes[0]) };
  });
  const stuck = new Promise((done) => setTimeout(done, 20_000, 'the lock never came').unref());
  expect(await Promise.race([written, stuck])).toEqual({ size: 3_000_000, isWhole: true });

  await leaving.back();
  if (kind === 'webkit') expect(leaving.restored).toBe(true);
  if (leaving.restored) await expect.poll(() => leaving.told).toContainEqual(['/']);
  else await openGitIn(leaving);
  expect(await leaving.evaluate(() => git.fs.promises.readFile('/note', 'utf8'))).toBe('from the other tab');
});
