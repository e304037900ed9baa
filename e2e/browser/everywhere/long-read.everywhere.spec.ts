import { expect, openGitIn, test } from './harness.ts';

test('a long read blocks no tab, and outlives the bytes that it reads', async ({ tab, openTab }) => {
  const other = await openTab();
  await openGitIn(tab, { name: 'long' });
  await openGitIn(other, { name: 'long' });
  await tab.evaluate(async () => {
    const repo = await git.init({ dir: '/app' });
    const write = (path, text) => git.fs.promises.writeFile(`/app/${path}`, text);
    await write('a', 'o\n');
    // Each match in such a line takes a look at all the rest of it.
    await write('endless', 'o'.repeat(100_000));
    await repo.add({ paths: ['.'] });
    await repo.commit({ message: 'one' });
    await write('m-slow', 'o'.repeat(2000));
    // This is stored as a Blob, and is read only after the slow file.
    const noise = crypto.getRandomValues(new Uint32Array(16_000));
    await write('z', `${noise.join('\n')}\nthe end, too\n`);
    await repo.add({ paths: ['.'] });
    await repo.commit({ message: 'two' });
  });

  // This tab has none of those bytes in memory.
  const meanwhile = await other.evaluate(async () => {
    const repo = git.repo('/app');
    const state = Object.assign(self, { controller: new AbortController(), hasEnded: false, heard: [] });
    const search = { patterns: ['o.*x|o'], kind: 'extended' };
    await new Promise((onMatches) => {
      const endless = repo.grep({ ...search, signal: state.controller.signal, onMatches });
      state.endless = endless.catch(({ code }) => code).finally(() => (state.hasEnded = true));
    });
    await new Promise((resolve) => {
      const onMatches = (files) => resolve(state.heard.push(...files));
      state.slow = repo.grep({ ...search, paths: [':!endless'], onMatches });
    });
    await git.fs.promises.writeFile('/app/a', 'saved');
    return (await repo.status()).changes.map(({ path }) => path);
  });
  expect(meanwhile).toEqual(['a']);

  const afterwards = await tab.evaluate(async () => {
    const repo = git.repo('/app');
    for (const line of ['reset --hard HEAD~', 'reflog expire --expire=now --all', 'gc --prune=now'])
      await git.run(line.split(' '), { cwd: '/app' });
    await repo.history.clear();
    return (await git.fs.promises.readdir('/app')).sort();
  });
  expect(afterwards).toEqual(['.git', 'a', 'endless']);

  const ends = await other.evaluate(async () => {
    const { hasEnded } = self;
    self.controller.abort();
    const { files } = await self.slow;
    return {
      hasEnded,
      endless: await self.endless,
      wereAllHeard: JSON.stringify(self.heard) === JSON.stringify(files),
      found: files.map(({ path, lines }) => [path, lines[0].number]),
    };
  });
  expect(ends).toEqual({
    hasEnded: false,
    endless: 'aborted',
    wereAllHeard: true,
    found: [
      ['a', 1],
      ['m-slow', 1],
      ['z', 16_001],
    ],
  });

  const archived = await other.evaluate(async () => {
    const repo = git.repo('/app');
    // These are 40 GB to compress, so only the abort can end it.
    const oid = await repo.object.writeBlob({ content: new Uint8Array(4_000_000) });
    const entries = Array.from({ length: 10_000 }, (_, at) => ({ name: `${at}`, kind: 'file', oid }));
    const revision = await repo.object.writeTree({ entries });
    const controller = new AbortController();
    const ending = repo
      .archive({ revision, format: 'zip', signal: controller.signal })
      .catch(({ code }) => code);
    // This is stored only after the archive has begun.
    await git.fs.promises.writeFile('/app/a', 'saved again');
    controller.abort();
    return [await ending, await git.fs.promises.readFile('/app/a', 'utf8')];
  });
  expect(archived).toEqual(['aborted', 'saved again']);
});
