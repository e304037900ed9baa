import { expect, openGitIn, runIn, test } from '../browser/everywhere/harness.ts';

test("git.fs has Node's calls, and another tab misses none of what they or a command did", async ({
  openTab,
}) => {
  const writer = await openTab();
  const reader = await openTab();
  await openGitIn(writer);
  await openGitIn(reader);
  await runIn(writer, '/', 'init', 'app');
  await writer.evaluate(async () => {
    await git.fs.promises.mkdir('/app/old/deep', { recursive: true });
    await git.fs.promises.writeFile('/app/log', 'one\n', { flag: 'wx' });
  });
  await runIn(writer, '/app', 'add', 'log');

  const look = () =>
    reader.evaluate(async () => {
      const tree = await git.fs.promises.readTree('/app', { skip: ['.git'] });
      const { size } = await git.fs.promises.stat('/app/log');
      const file = await git.fs.promises.open('/app/log');
      const { buffer, bytesRead } = await file.read(new Uint8Array(8), 0, 8, 2);
      return {
        tree: tree.map(({ path, stats }) => `${path} ${stats.mode.toString(8)}`),
        size,
        part: await new Blob([buffer.subarray(0, bytesRead)]).text(),
      };
    });
  expect(await look()).toEqual({ tree: ['log 100666', 'old 40777', 'old/deep 40777'], size: 4, part: 'e\n' });

  await reader.evaluate(() => {
    git.watch(({ created, changed, deleted }) => void tell({ created, changed, deleted }));
    return git.usage();
  });
  const outcomes = await writer.evaluate(async () => {
    const files = git.fs.promises;
    const settled = await Promise.allSettled([
      files.appendFile('/app/log', 'two\n'),
      files.writeFile('/app/log', 'lost', { flag: 'wx' }),
      files.copyFile('/app/log', '/app/copy'),
      files.chmod('/app/copy', 0o755),
      files.utimes('/app/copy', 1, new Date(2000)),
      files.rm('/app/old', { recursive: true }),
    ]);
    return settled.map((it) => (it.status === 'rejected' ? it.reason.code : 'done')).join(' ');
  });
  expect(outcomes).toBe('done EEXIST done done done done');
  expect(await look()).toEqual({ tree: ['copy 100755', 'log 100666'], size: 8, part: 'e\ntwo\n' });
  await expect
    .poll(() => reader.told)
    .toContainEqual({
      created: ['/app/copy'],
      changed: ['/app/log'],
      deleted: ['/app/old', '/app/old/deep'],
    });

  await runIn(writer, '/app', 'restore', 'log');
  expect(await look()).toMatchObject({ size: 4, part: 'e\n' });

  await writer.reload();
  await openGitIn(writer);
  const stored = await writer.evaluate(async () => ({
    time: (await git.fs.promises.stat('/app/copy')).mtime.toISOString(),
    text: await git.fs.promises.readFile('/app/copy', 'utf8'),
  }));
  expect(stored).toEqual({ time: '1970-01-01T00:00:02.000Z', text: 'one\ntwo\n' });
});
