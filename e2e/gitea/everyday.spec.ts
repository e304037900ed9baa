import type { Gitea } from '../gitea.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';
import { expect, openGitIn, runIn, test, type Tab } from './harness.ts';

/** A private repository, and a way to run scripts in native git's clone of it. */
async function published(gitea: Gitea, name: string, script: string) {
  const url = await gitea.createRepository(name);
  const directory = temporaryDirectory();
  const elsewhere = (lines: string) => sh(directory, lines);
  elsewhere(
    `git init -q; git remote add origin ${gitea.withLogin(url)}; ${script}; git push -qu origin main`,
  );
  return { url, elsewhere };
}

/** Opens a store whose `onAuth` gives these tokens in turn, and then the last one again. */
function openWithTokens(tab: Tab, tokens: string[]) {
  return tab.evaluate(async (tokens) => {
    globalThis.git = await switchyard.openGit({
      user: { name: 'Tester', email: 'tester@example.com' },
      onAuth: () => ({ password: tokens.length > 1 ? tokens.shift() : tokens[0] }),
      onAuthResult: ({ outcome }) => tell(outcome),
    });
  }, tokens);
}

function failureOf(tab: Tab, url: string) {
  return tab.evaluate(
    (url) =>
      git.clone({ url, dir: '/refused' }).then(
        () => undefined,
        ({ code, message }) => ({ code, message }),
      ),
    url,
  );
}

test('a shallow clone pulls, pushes and deepens with a token', async ({ tab, gitea }) => {
  const { url, elsewhere } = await published(gitea, 'day', 'seq 50000 >long; commit one; commit two');
  await openWithTokens(tab, [gitea.token]);
  await runIn(tab, '/', 'clone', '--depth=1', url, 'app');
  await tab.evaluate(
    (text) => git.fs.promises.writeFile('/app/long', text),
    elsewhere('cat long; echo mine'),
  );
  await runIn(tab, '/app', 'commit', '-am', 'mine');
  elsewhere('sed -i 1s/1/theirs/ long; save theirs; git push -q');

  await runIn(tab, '/app', 'pull', '--rebase');
  await runIn(tab, '/app', 'push', 'origin', 'main', 'main:review');
  await runIn(tab, '/app', 'push', 'origin', ':review');
  await runIn(tab, '/app', 'fetch', '--unshallow');
  expect(elsewhere('git pull -q; git fsck --strict; git branch -r; sed -n "1p;\\$p" long')).toBe(
    '  origin/main\ntheirs\nmine\n',
  );
  expect(await runIn(tab, '/app', 'log', '--format=%H %s')).toBe(elsewhere('git log --format="%H %s"'));
  expect(await runIn(tab, '/app', 'fsck')).toBe('');
});

test('a wrong token is reported as one, and onAuth is asked for another', async ({ tab, gitea }) => {
  const { url } = await published(gitea, 'tokens', 'commit one');
  await openGitIn(tab, { name: 'no tokens' });
  expect(await failureOf(tab, url)).toMatchObject({ code: 'unauthorized' });
  expect(await failureOf(tab, url.replace('//', '//tester:wrong@'))).toEqual({
    code: 'unauthorized',
    message: expect.stringMatching(/credentials are probably wrong.*CORS/),
  });

  await openWithTokens(tab, ['wrong', gitea.token]);
  await runIn(tab, '/', 'clone', url, 'app');
  expect(tab.told).toEqual(['unknown', 'accepted']);
});

test('a token that may only read clones, and is refused a push', async ({ tab, gitea }) => {
  const { url } = await published(gitea, 'reading', 'commit one');
  await openWithTokens(tab, [await gitea.createToken('reading', ['read:repository'])]);
  await runIn(tab, '/', 'clone', url, 'app');
  await runIn(tab, '/app', 'commit', '--allow-empty', '-m', 'mine');
  const code = await tab.evaluate(() =>
    git
      .repo('/app')
      .push()
      .catch((error) => error.code),
  );
  expect(code).toBe('forbidden');
});

test('a repository with 2,200 tags is cloned and fetched', async ({ tab, gitea }) => {
  const { url, elsewhere } = await published(gitea, 'tags', 'commit one');
  const commits = Array.from({ length: 2200 }, (_, at) => {
    const from = at === 0 ? 'from refs/heads/main^0\n' : '';
    const commit = `commit refs/heads/main\nmark :${at + 1}\ncommitter A <a@example.com> ${1.71e9 + at} +0000\ndata 0\n`;
    return `${commit}${from}\nreset refs/tags/v${at}\nfrom :${at + 1}\n\n`;
  });
  const directory = elsewhere('pwd').trim();
  sh(directory, 'git fast-import --quiet; git push -q origin main', { stdin: commits.join('') });
  gitea.runInRepository(
    'tags',
    ['update-ref', '--stdin'],
    elsewhere(`git tag --format='create %(refname) %(objectname)'`),
  );

  await openWithTokens(tab, [gitea.token]);
  await runIn(tab, '/', 'clone', url, 'app');
  const tip = elsewhere('_t=1720000000; commit next; git push -q; git rev-parse HEAD');
  await runIn(tab, '/app', 'fetch');
  expect(await runIn(tab, '/app', 'rev-parse', 'origin/main')).toBe(tip);
  expect(await runIn(tab, '/app', 'tag')).toBe(elsewhere('git tag'));
});
