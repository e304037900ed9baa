import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { GitServer } from '../../e2e/git-server.ts';
import { openEmpty } from '../../e2e/oracle/imported.ts';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { keptFiles, personAt, prepare, PROMPTS, type Prompt } from '../../e2e/random/prompts.ts';
import { splitWords } from '../primitives/shell-words.ts';
import { TreeVolume } from '../storage/tree-volume.ts';

async function workbench() {
  const git = await openEmpty();
  const run = (line: string, options = {}) => git.run(splitWords(line), { cwd: '/app', ...options });
  await git.fs.promises.mkdir('/app');
  return {
    git,
    repo: git.repo('/app'),
    run,
    async out(line: string) {
      const { exitCode, stdout, stderr } = await run(line);
      expect(exitCode, `${line}: ${stderr}`).toBe(0);
      return stdout;
    },
    read: (path: string) => git.fs.promises.readFile(`/app/${path}`, 'utf8'),
    write: (path: string, text: string) => git.fs.promises.writeFile(`/app/${path}`, text),
  };
}

async function prepared(prompt: Pick<Prompt, 'isDirty'>) {
  const bench = await workbench();
  await prepare(bench, prompt);
  return bench;
}

async function answer({ run }, prompt: Prompt, meanwhile: (question: number) => unknown) {
  const person = personAt(prompt, meanwhile);
  const { onEdit, onInput, onOutput } = person;
  return { ...(await run(prompt.line, { onEdit, onInput, onOutput })), person };
}

const promptOf = (line: string) => PROMPTS.find((prompt) => prompt.line === line);
const REWORD = promptOf('rebase -i HEAD~3');

describe.each(PROMPTS.map((prompt) => [prompt.line, prompt] as const))(
  'while `%s` waits',
  (_line, prompt) => {
    test('files that are saved stay, and the answers go to what was shown', async () => {
      const bench = await prepared(prompt);
      const { exitCode, stderr, person } = await answer(bench, prompt, async (question) => {
        await bench.write('notes', `saved ${question}\n`);
        await bench.write(`.env${question}`, 'SECRET=1\n');
        await bench.out('status');
      });
      expect(exitCode, stderr).toBe(0);
      expect(await bench.out(prompt.shows[0])).toMatch(prompt.shows[1]);
      expect(await bench.read('notes')).toBe(`saved ${person.questions}\n`);
      expect(await bench.out('status -s notes .env1')).toBe(' M notes\n?? .env1\n');
      expect((await bench.repo.history.list())[0].label).toBe(prompt.line);
    });

    test('a commit makes it fail, and what was typed is kept', async () => {
      const bench = await prepared(prompt);
      let state = '';
      const look = async () => (await bench.out('status -s')) + (await bench.out('show-ref'));
      const { exitCode, stderr, person } = await answer(bench, prompt, async (question) => {
        if (question > 1) return;
        await bench.write('notes', 'committed\n');
        await bench.out('commit -m meanwhile notes');
        state = await look();
      });
      expect(exitCode).toBe(128);
      expect(stderr).toMatch(/changed meanwhile:\n(\t.*\n)*\t\.git\/(index|refs\/heads\/main)\n/);
      expect(await look()).toBe(state);
      const typed = [...person.edits, ...(prompt.lines ? [`${prompt.lines.join('\n')}\n`] : [])];
      expect(await Promise.all(keptFiles(stderr).map(bench.read))).toEqual(typed);
    });

    if (prompt.writes === undefined) return;
    test('saving a file that it writes makes it fail', async () => {
      const bench = await prepared(prompt);
      const { stderr } = await answer(bench, prompt, () => bench.write(prompt.writes, 'saved\n'));
      expect(stderr).toContain(`changed meanwhile:\n\t${prompt.writes}\nhint:`);
      expect(await bench.read(prompt.writes)).toBe('saved\n');
    });
  },
);

describe('rewording', () => {
  test('keeps a file that it checked out again, if that is saved while the last editor is open', async () => {
    const bench = await prepared(REWORD);
    const { exitCode } = await answer(
      bench,
      REWORD,
      (question) => question === 4 && bench.write('c', 'saved\n'),
    );
    expect(exitCode).toBe(0);
    expect(await bench.out('log --format=%s')).toBe('typed 4\ntyped 3\ntyped 2\nnotes\n');
    expect(await bench.out('status -s')).toBe(' M c\n');
    expect(await bench.read('c')).toBe('saved\n');
  });

  test('does not tell of its success if it cannot land', async () => {
    const bench = await prepared(REWORD);
    const { stderr } = await answer(bench, REWORD, (question) => question === 4 && bench.out('switch topic'));
    expect(stderr).toContain('changed meanwhile');
    expect(stderr).not.toContain('Successfully');
  });

  test('does not advise a new commit for the message of a reword', async () => {
    const bench = await prepared(REWORD);
    const { stderr } = await answer(bench, REWORD, (question) => question === 4 && bench.out('switch topic'));
    expect(stderr).toContain('2-COMMIT_EDITMSG. Run the command again, and copy it from there.');
    expect(stderr).not.toContain('git commit');
  });

  test('keeps the earlier messages if it is aborted', async () => {
    const bench = await prepared(REWORD);
    const controller = new AbortController();
    const { onEdit } = personAt(REWORD, (question) => question === 4 && controller.abort());
    const options = { upstream: 'HEAD~3', interactive: true, onEdit, signal: controller.signal };
    const { code, hint } = await bench.repo.rebase.start(options).catch((error) => error);
    expect(code).toBe('aborted');
    const kept = keptFiles(hint).map((path) => bench.read(path));
    expect((await Promise.all(kept)).slice(1)).toEqual(['typed 2\n', 'typed 3\n']);
    expect(await bench.out('log --format=%s')).toBe('c\nb\na\nnotes\n');
  });

  test('does as much work for each commit, however many there are', async () => {
    const writesFor = async (commits: number) => {
      const bench = await prepared(REWORD);
      for (let i = 0; i < commits; i++) await bench.out(`commit --allow-empty -m ${i}`);
      const writeFile = vi.spyOn(TreeVolume.prototype, 'writeFile');
      await answer(bench, { ...REWORD, line: `rebase -i HEAD~${commits}` }, () => undefined);
      const writes = writeFile.mock.calls.length;
      writeFile.mockRestore();
      expect(await bench.out('log -1 --format=%s')).toBe(`typed ${commits + 1}\n`);
      return writes;
    };
    const few = await writesFor(15);
    expect(few).toBeGreaterThan(15);
    expect(await writesFor(60)).toBeLessThan(4.2 * few);
  });
});

describe('a line that fails by itself', () => {
  test.each([
    ['add -e', 'not a patch\n'],
    ['commit', '#12 was taken for a comment\n'],
  ])('keeps what was typed for `%s`', async (line, typed) => {
    const { run, read } = await prepared({ isDirty: true });
    const { exitCode, stderr } = await run(line, { onEdit: () => typed });
    expect(exitCode).not.toBe(0);
    expect(await Promise.all(keptFiles(stderr).map(read))).toEqual([typed]);
  });

  test('does not let the hint turn an amend into a new commit', async () => {
    const { run } = await prepared({ isDirty: true });
    const { stderr } = await run('commit --amend', { onEdit: () => '#12 was taken for a comment\n' });
    expect(stderr).toMatch(/git commit -e -F .*--amend/);
  });

  test('keeps nothing if the editor was closed as it opened', async () => {
    const { git, run } = await prepared({ isDirty: true });
    expect(await run('commit', { onEdit: ({ text }) => text })).toMatchObject({ exitCode: 1 });
    expect(await git.fs.promises.readdir('/app/.git')).not.toContain('typed');
  });
});

describe('a typed call', () => {
  test('rejects with the paths, and the command in its hint makes the commit', async () => {
    const { repo, out, run } = await prepared({ isDirty: true });
    const onEdit = async ({ text }) => {
      await out('add u1');
      return `my long message\n${text}`;
    };
    const error = await repo.commit({ onEdit }).catch((error) => error);
    expect(error).toMatchObject({ code: 'changed-meanwhile', paths: ['.git/index'] });
    await run(/`git (commit.*?)`/.exec(error.hint)[1], { onEdit: ({ text }) => text });
    expect(await out('log -1 --format=%B')).toBe('my long message\n\n');
  });

  test('keeps its message although the repository is gone', async () => {
    const { git, repo } = await prepared({ isDirty: true });
    const onEdit = () => git.fs.promises.rename('/app', '/moved').then(() => 'typed\n');
    const { hint } = await repo.commit({ onEdit }).catch((error) => error);
    expect(await git.fs.promises.readFile(keptFiles(hint)[0], 'utf8')).toBe('typed\n');
    expect(await git.fs.promises.readdir('/')).toEqual(['.typed', 'moved']);
  });

  test('has its messages in the hint if the store was closed', async () => {
    const { git, repo } = await prepared(REWORD);
    const { onEdit } = personAt(REWORD, (question) => question === 3 && git.close());
    const rebasing = repo.rebase.start({ upstream: 'HEAD~3', interactive: true, onEdit });
    await expect(rebasing).rejects.toMatchObject({
      code: 'closed',
      hint: expect.stringContaining('typed 2'),
    });
  });
});

describe('what a commit relies on', () => {
  const COMMIT = promptOf('commit');

  test.each([
    'branch other',
    'branch -D topic',
    'tag v2',
    'config user.name Other',
    'update-ref refs/remotes/o/x HEAD',
  ])('is not `%s`', async (line) => {
    const bench = await prepared(COMMIT);
    await bench.out('pack-refs --all');
    expect(await answer(bench, COMMIT, () => bench.out(line))).toMatchObject({ exitCode: 0 });
  });

  test.each([
    ['switch -c other', '.git/HEAD'],
    ['update-ref -d refs/heads/main', '.git/refs/heads/main'],
    ['gc', '.git/objects'],
  ])('is `%s`', async (line, path) => {
    const bench = await prepared(COMMIT);
    await bench.out('pack-refs --all');
    expect((await answer(bench, COMMIT, () => bench.out(line))).stderr).toContain(`\t${path}\n`);
  });
});

describe('input', () => {
  test('that comes with the line lets no later call pass', async () => {
    const { run, out } = await prepared({ isDirty: true });
    const first = run('commit -F -', { stdin: 'first' });
    await out('commit --allow-empty -m second');
    expect(await first).toMatchObject({ exitCode: 0 });
    expect(await out('log -2 --format=%s')).toBe('second\nfirst\n');
  });

  test('is answered line by line, and a command that only reads cannot fail by waiting', async () => {
    const bench = await prepared({ isDirty: false });
    const prompt = { ...REWORD, line: 'cat-file --batch-check=%(objecttype)', lines: ['HEAD', 'HEAD:a'] };
    const { exitCode, person } = await answer(bench, prompt, () => bench.out('commit --allow-empty -m x'));
    expect(exitCode).toBe(0);
    expect(person.transcript).toBe('<line>commit\n<line>blob\n<line>');
  });
});

describe('with a server', () => {
  let root, server, url;
  const login = { username: 'me', password: 'secret' };

  beforeAll(async () => {
    root = temporaryDirectory();
    sh(root, 'git init -q work; cd work; commit one a; commit two b; git clone -q --bare . ../app.git');
    server = await GitServer.start(root, { login: 'me:secret' });
    url = `${server.url}/app.git`;
  });
  afterAll(() => server.close());

  async function diverged() {
    const bench = await workbench();
    await bench.git.clone({ url, dir: '/app', onAuth: () => login });
    await bench.out('reset --hard HEAD~');
    await bench.out('update-ref refs/remotes/origin/main HEAD');
    await bench.out('commit --allow-empty -m mine');
    return bench;
  }

  test('a pull asks once for each thing, and a fetch in the background does not stop it', async () => {
    const { run, out, write, repo } = await diverged();
    const onAuth = vi.fn(() => write('a', 'saved\n').then(() => login));
    const onEdit = vi.fn(() => repo.fetch({ onAuth: () => login }).then(() => 'typed\n'));
    const { exitCode, stderr } = await run('pull --no-rebase --edit', { onAuth, onEdit });
    expect(exitCode, stderr).toBe(0);
    expect([onAuth.mock.calls.length, onEdit.mock.calls.length]).toEqual([1, 1]);
    expect(await out('log --first-parent --format=%s')).toBe('typed\nmine\none\n');
    expect(await out('status -s')).toBe(' M a\n');
  });

  test('credentials go only to the address that they were asked for', async () => {
    const { repo, out } = await diverged();
    const other = await GitServer.start(root, { login: 'you:other' });
    const onAuth = async (asked: string) => {
      if (asked !== url) return { username: 'you', password: 'other' };
      await out(`remote set-url origin ${other.url}/app.git`);
      return login;
    };
    await repo.fetch({ onAuth }).finally(() => other.close());
    const sent = new Set(other.requests.map(({ headers }) => headers.authorization));
    expect(sent).toEqual(new Set([undefined, `Basic ${btoa('you:other')}`]));
  });

  test('a failure after the wait is told, whatever was printed before it', async () => {
    const { git, run } = await workbench();
    const onAuth = () => git.fs.promises.writeFile('/app/taken', '').then(() => login);
    const { exitCode, stderr } = await run(`clone ${url} .`, { onAuth });
    expect(exitCode).toBe(128);
    expect(stderr).toMatch(/^Cloning into.*\nfatal: destination path/);
  });
});
