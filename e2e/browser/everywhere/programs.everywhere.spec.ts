import { expect, openGitIn, test } from './harness.ts';

test("a host's programs take part in commands, with the lock free", async ({ tab, openTab }) => {
  const other = await openTab();
  await openGitIn(other, { name: 'programs' });
  await tab.evaluate(async () => {
    const text = (bytes) => new TextDecoder().decode(bytes);
    const key = await crypto.subtle.generateKey({ name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
    const signatureOf = async (payload) => {
      const code = btoa(
        String.fromCharCode(...new Uint8Array(await crypto.subtle.sign('HMAC', key, payload))),
      );
      return `-----BEGIN PGP SIGNATURE-----\n${code}\n-----END PGP SIGNATURE-----\n`;
    };
    const state = Object.assign(self, { ran: [], hold: undefined, release: undefined });
    self.git = await switchyard.openGit({
      name: 'programs',
      user: { name: 'Tester', email: 'tester@example.com' },
      config: { 'init.defaultBranch': 'main', 'commit.gpgSign': true, 'alias.count': '!git log | wc -l' },
      programs: {
        hooks: {
          async 'pre-commit'({ git }) {
            state.ran.push((await git.run(['diff', '--cached', '--name-only'])).stdout);
            await state.hold?.();
          },
        },
        filters: {
          up: {
            clean: ({ bytes }) => text(bytes).toLowerCase(),
            smudge: ({ bytes }) => text(bytes).toUpperCase(),
          },
        },
        mergeDrivers: { both: ({ ours, theirs }) => ({ content: text(ours) + text(theirs) }) },
        sign: ({ payload }) => signatureOf(payload),
        verify: async ({ payload, signature }) => ({
          status: signature === (await signatureOf(payload)) ? 'good' : 'bad',
        }),
        run: async ({ line, repo, write }) => write(`${line}: ${(await repo.log()).commits.length}\n`),
      },
    });
    const repo = await git.init({ dir: '/app' });
    const commit = async (content) => {
      await git.fs.promises.writeFile('/app/a', content);
      await repo.add({ paths: ['.'] });
      await repo.commit({ message: content });
    };
    await git.fs.promises.writeFile('/app/.gitattributes', 'a filter=up merge=both\n');
    await commit('ONE\n');
    await repo.switch({ create: 'topic' });
    await commit('THEIRS\n');
    await repo.switch({ branch: 'main' });
    await git.fs.promises.writeFile('/app/a', 'OURS\n');
    await new Promise((isWaiting) => {
      state.hold = () => new Promise((release) => isWaiting((state.release = release) && undefined));
      state.committing = repo.commit({ message: 'ours', all: true });
    });
  });

  await other.evaluate(() => git.fs.promises.writeFile('/app/saved', 'meanwhile'));

  const seen = await tab.evaluate(async () => {
    const out = async (...argv) => (await git.run(argv, { cwd: '/app' })).stdout;
    self.release();
    await self.committing;
    await out('merge', '--no-edit', 'topic');
    self.hold = () => Promise.reject(new Error('on purpose'));
    const committing = git.repo('/app').commit({ message: 'never', allowEmpty: true });
    return {
      failure: await committing.catch(({ code, cause }) => [code, cause.message]),
      ran: self.ran,
      file: await git.fs.promises.readFile('/app/a', 'utf8'),
      blob: await out('show', 'HEAD:a'),
      signatures: await out('log', '--format=%G?'),
      status: await out('status', '--short'),
      alias: await out('count'),
    };
  });
  expect(seen).toEqual({
    failure: ['program-failed', 'on purpose'],
    ran: ['.gitattributes\na\n', 'a\n', 'a\n', ''],
    file: 'OURS\nTHEIRS\n',
    blob: 'ours\ntheirs\n',
    signatures: 'G\nG\nG\nG\n',
    status: '?? saved\n',
    alias: 'git log | wc -l: 4\n',
  });
});
