import * as fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { GitServer } from '../../e2e/git-server.ts';
import { ENV, sh, temporaryDirectory } from '../../e2e/oracle/native.ts';
import { keptFiles } from '../../e2e/random/prompts.ts';
import { splitWords } from '../../worker/primitives/shell-words.ts';
import { openGit } from './index.ts';

const decode = (bytes) => new TextDecoder().decode(bytes);

/** A store with an empty repository in `/app`, and the oracle's identity and time. */
async function openWith(programs, config = {}) {
  const env = Object.fromEntries(
    Object.entries(ENV).filter(([name]) => /^GIT_(AUTHOR|COMMITTER)/.test(name)),
  );
  const git = await openGit({ env, config: { 'init.defaultBranch': 'main', ...config }, programs });
  onTestFinished(() => git.close());
  const repo = await git.init({ dir: '/app' });
  const run = (line, options = {}) => git.run(splitWords(line), { cwd: '/app', ...options });
  const read = (path) => git.fs.promises.readFile(`/app/${path}`, 'utf8');
  const write = (path, text, options?) => git.fs.promises.writeFile(`/app/${path}`, text, options);
  /** Takes the steps, each `put <path> <text>` or the words after `git`, and gives what each printed. */
  async function take(...steps) {
    let printed = '';
    for (const step of steps) {
      const [verb, path, text] = splitWords(step);
      if (verb === 'put') await write(path, `${text}\n`);
      else {
        const { exitCode, stdout } = await run(step);
        printed += `${step}: ${exitCode}\n${stdout}`;
      }
    }
    return printed;
  }
  return { git, repo, run, read, write, take };
}

/** Like `take`, with native git in `<top>/app`. `prepare` is a script that runs there first. */
function takeNatively(top, prepare, steps) {
  const lines = steps.map((step) =>
    step.startsWith('put ')
      ? step
      : `out=$(git ${step} 2>/dev/null && echo .0 || echo .$?); cat <<'END' | tr -d '\\n'\n${step}\nEND\necho ": \${out##*.}"; printf %s "\${out%.*}"`,
  );
  return sh(top, `git init -q -b main app; cd app\n${prepare}\n${lines.join('\n')}`);
}

const script = (name, body) => `printf '%s\\n' '#!/bin/sh' '${body}' >${name}; chmod +x ${name}`;
const FIRST = ['put a one', 'put b one', 'add .', 'commit -qm one'];

describe('hooks', () => {
  test('run when git runs them, once, and see what its scripts see', async () => {
    const names =
      `pre-commit prepare-commit-msg commit-msg post-commit pre-merge-commit post-merge post-checkout
      pre-rebase post-rewrite pre-push pre-receive update post-receive post-update`.split(/\s+/);
    const steps = [
      ...FIRST,
      'switch -qc topic',
      'put a two',
      'put b two',
      'commit -qm part a',
      'commit -qam all',
      'commit -q --amend --no-verify -m amended',
      'switch -q main',
      'put c three',
      'add c',
      'commit -qm three',
      'restore a',
      'merge -q --no-edit topic',
      'reset -q --hard HEAD~',
      'rebase -q main topic',
      'worktree add -q ../linked main',
      'push -q ../origin.git topic main',
      'log --all --format=%H',
    ];
    const top = temporaryDirectory();
    const body = `{ echo "$(basename $0) in $(basename $(pwd)):" $(for a; do echo $a | sed "s#.*/.git/##; s#^.git/##"; done); cat; git rev-parse -q --verify HEAD; git diff --cached --name-only 2>/dev/null; } >>${top}/trace; true`;
    const install = names.flatMap((name) =>
      ['.git', '../origin.git'].map((dir) => script(`${dir}/hooks/${name}`, body)),
    );
    const theirs = takeNatively(
      top,
      `git init -q --bare -b main ../origin.git; mkdir -p .git/hooks ../origin.git/hooks\n${install.join('\n')}`,
      steps,
    );

    let trace = '';
    const hook =
      (name) =>
      async ({ git, cwd, args, stdin }) => {
        const words = args.map((arg) => ` ${arg.replace(/.*\/\.git\//, '')}`).join('');
        trace += `${name} in ${cwd.split('/').at(-1)}:${words}\n${decode(stdin)}`;
        trace += (await git.run(['rev-parse', '-q', '--verify', 'HEAD'])).stdout;
        trace += (await git.run(['diff', '--cached', '--name-only'])).stdout;
      };
    const { git, take } = await openWith({
      hooks: Object.fromEntries(names.map((name) => [name, hook(name)])),
    });
    await git.init({ dir: '/origin.git', bare: true });
    expect(await take(...steps)).toBe(theirs);
    expect(trace).toBe(fs.readFileSync(`${top}/trace`, 'utf8'));
    for (const name of names) expect(trace).toContain(`${name} in`);
  });

  test('what they stage and write is committed, as with git, and is undone with the commit', async () => {
    const steps = [
      ...FIRST,
      'put a two',
      'commit -qam two',
      'put b three',
      'commit -qm three b',
      'log --format=%H:%B',
      'status -s',
    ];
    const scripts = [
      'mkdir -p .git/hooks',
      script('.git/hooks/pre-commit', 'echo x >>count; git add count'),
      script('.git/hooks/commit-msg', 'echo Checked >>$1'),
    ];
    const append = async ({ promises }, path, text) =>
      promises.writeFile(path, (await promises.readFile(path, 'utf8').catch(() => '')) + text);
    const { repo, take, read } = await openWith({
      hooks: {
        async 'pre-commit'({ git, repo }) {
          await append(git.fs, '/app/count', 'x\n');
          await repo.add({ paths: ['count'] });
        },
        'commit-msg': ({ git, args }) => append(git.fs, args[0], 'Checked\n'),
      },
    });
    expect(await take(...steps)).toBe(takeNatively(temporaryDirectory(), scripts.join('\n'), steps));
    await repo.undo();
    expect(await read('count')).toBe('x\nx\n');
  });

  test('one that refuses stops the commit, and is heard', async () => {
    const { repo, run, take } = await openWith({
      hooks: {
        'pre-commit'({ write }) {
          write('a: too ');
          write(new TextEncoder().encode('long\nno'), 'stderr');
          return 1;
        },
      },
    });
    await take('put a one', 'add a');
    expect(await run('commit -m one')).toEqual({ exitCode: 1, stdout: '', stderr: 'a: too long\nno' });
    const notes = [];
    const committing = repo.commit({ message: 'one', onWarning: (...note) => notes.push(note) });
    await expect(committing).rejects.toMatchObject({ code: 'program-failed' });
    expect(notes).toEqual([
      ['a: too long', 'note'],
      ['no', 'note'],
    ]);
    expect((await run('commit -m one --no-verify')).exitCode).toBe(0);
  });

  test('the lock is free while one runs, and its handle ends with it', async () => {
    let during, kept;
    const { git, repo, take, read } = await openWith({
      hooks: {
        'post-commit'(call) {
          kept = call.repo;
          return during?.();
        },
      },
    });
    await take(...FIRST, 'put a two');
    during = async () => {
      await git.fs.promises.writeFile('/app/saved', 'meanwhile');
      expect((await repo.log()).commits).toHaveLength(1);
    };
    await repo.commit({ message: 'two', all: true });
    expect(await read('saved')).toBe('meanwhile');
    await expect(kept.status()).rejects.toMatchObject({ code: 'closed' });

    during = async () => void (await repo.reset({ target: 'HEAD~' }));
    const committing = repo.commit({ message: 'three', allowEmpty: true });
    await expect(committing).rejects.toMatchObject({ code: 'changed-meanwhile' });
  });

  test('they nest: in a group, and in the commands of another hook', async () => {
    const { git, repo, run } = await openWith({
      hooks: {
        'post-commit': async ({ repo }) => void (await repo.switch({ create: 'next' })),
        'post-checkout': async ({ repo }) => void (await repo.tag.create({ name: 'seen' })),
      },
    });
    await git.group(async (group) => {
      await group.repo('/app').commit({ message: 'one', allowEmpty: true });
      expect(await repo.tag.list()).toEqual([]);
    });
    expect((await run('log --format=%D')).stdout).toBe('HEAD -> next, tag: seen, main\n');
    await repo.undo();
    expect((await run('for-each-ref')).stdout).toBe('');
  });

  test('an abort ends a command whose hook never does', async () => {
    const controller = new AbortController();
    const hang = ({ signal }) => new Promise(() => signal === controller.signal && controller.abort());
    const { repo } = await openWith({ hooks: { 'pre-commit': hang } });
    const committing = repo.commit({ message: 'one', allowEmpty: true, signal: controller.signal });
    await expect(committing).rejects.toMatchObject({ code: 'aborted' });
  });

  test('one that throws loses no typed message', async () => {
    const { read, repo } = await openWith({ hooks: { 'commit-msg': () => Promise.reject(new Error('no')) } });
    const committing = repo.commit({ allowEmpty: true, edit: true, onEdit: () => 'typed with care' });
    const { code, hint } = await committing.catch((error) => error);
    expect(code).toBe('program-failed');
    expect(await read(keptFiles(hint)[0])).toBe('typed with care');
  });

  test('`pre-push` decides once what a server gets, and no hook can push there itself', async () => {
    const root = temporaryDirectory();
    sh(root, 'git init -q --bare app.git');
    const server = await GitServer.start(root);
    onTestFinished(() => server.close());
    const url = `${server.url}/app.git`;
    const exitCodes = [1, 0];
    const { run, take } = await openWith({
      hooks: { 'pre-push': () => exitCodes.shift() },
      commands: {
        ship: async ({ git, write }) =>
          (await git.run(['push', '--no-verify', url, 'main'], { onOutput: write })).exitCode,
      },
    });
    await take(...FIRST);
    expect((await run('-c alias.ship=!ship ship')).stderr).toContain(
      'cannot be part of a group, hook or alias',
    );
    expect((await run(`push ${url} main`)).exitCode).toBe(1);
    expect(sh(root, 'git -C app.git for-each-ref')).toBe('');
    exitCodes.push(2);
    expect([(await run(`push ${url} main`)).exitCode, exitCodes]).toEqual([0, [2]]);
    expect(sh(root, 'git -C app.git rev-parse main')).toBe((await run('rev-parse main')).stdout);
  });

  test('a name that git has no hook of is refused', async () => {
    const opening = openGit({ programs: { hooks: { precommit() {} } } });
    await expect(opening).rejects.toMatchObject({
      code: 'unknown-option',
      hint: expect.stringContaining('pre-commit'),
    });
  });
});

describe('command lines', () => {
  test('`run` gets hook files and aliases with their surroundings, and its output streams', async () => {
    const calls = [];
    const heard = [];
    const { run, write, take } = await openWith({
      async run({ git, line, args, cwd, env, stdin, write }) {
        calls.push({ line, args, cwd, prefix: env.GIT_PREFIX, stdin: decode(stdin) });
        await git.run(['config', 'x.y'], { onOutput: write });
        await expect.poll(() => heard).toHaveLength(calls.length);
        return 3;
      },
    });
    const onOutput = (...output) => heard.push(output);
    await take(...FIRST, `config alias.each '!cat | wc $1'`, 'worktree prune');
    await write('.git/hooks/pre-commit', 'exit 3\n', { mode: 0o755 });
    expect(await run(`-c x.y=z each -l "it's"`, { stdin: 'in', onOutput })).toEqual({
      exitCode: 3,
      stdout: 'z\n',
      stderr: '',
    });
    expect(await run('-c x.y=w commit --allow-empty -m two', { onOutput })).toEqual({
      exitCode: 1,
      stdout: '',
      stderr: 'w\n',
    });
    expect(calls).toEqual([
      {
        line: String.raw`cat | wc $1 -l 'it'\''s'`,
        args: ['-l', "it's"],
        cwd: '/app',
        prefix: '',
        stdin: 'in',
      },
      { line: '/app/.git/hooks/pre-commit', args: [], cwd: '/app', prefix: '', stdin: '' },
    ]);
  });

  test('`commands` get the lines that need no shell', async () => {
    const { run } = await openWith({ commands: { say: ({ args, write }) => write(args.join('|')) } });
    const alias = (line) => run(`-c "alias.x=!${line}" x last`);
    expect(await alias(`say 'a $b; c' d`)).toMatchObject({ exitCode: 0, stdout: 'a $b; c|d|last' });
    for (const line of ['say $HOME', 'say a; say b', 'say *', 'say >file', 'other', 'constructor']) {
      expect(await alias(line), line).toMatchObject({ exitCode: 128, stdout: '' });
    }
  });

  test('`exec` lines change commits and stop a rebase, as in git', async () => {
    const steps = [
      ...FIRST,
      ...['two', 'three', 'four'].flatMap((text) => [`put a ${text}`, `commit -qam ${text}`]),
      `rebase -q -x 'git commit -q --amend --no-edit -s' -x 'grep -qv three a' HEAD~3`,
      'log --format=%H',
      'rebase --continue',
      'log --format=%H:%B',
    ];
    const { take } = await openWith({
      commands: {
        git: async ({ git, args, write }) => (await git.run(args, { onOutput: write })).exitCode,
        grep: async ({ git, args }) =>
          Number((await git.fs.promises.readFile('/app/a', 'utf8')).includes(args[1])),
      },
    });
    const ours = await take(...steps);
    expect(ours).toBe(takeNatively(temporaryDirectory(), '', steps));
    expect(ours).toContain('HEAD~3: 1\n');
  });
});

describe('filters and merge drivers', () => {
  const upper = {
    clean: ({ bytes }) => decode(bytes).toLowerCase(),
    smudge: ({ bytes }) => decode(bytes).toUpperCase(),
  };
  const tr = ({ args, stdin, write }) =>
    write(upper[args[0] === 'A-Z' ? 'clean' : 'smudge']({ bytes: stdin }));
  const LINES = { 'filter.up.clean': 'tr A-Z a-z', 'filter.up.smudge': 'tr a-z A-Z' };

  test.each([
    ['by name', { filters: { up: upper } }, {}],
    ['as lines', { commands: { tr } }, LINES],
  ])('filters %s give what git gets from programs', async (_how, programs, config) => {
    const steps = [
      `put .gitattributes '[a-c] filter=up'`,
      ...[
        'put a ONE',
        'put b One',
        'add .',
        'commit -qm one',
        'switch -qc topic',
        'put a TWO',
        'commit -qam two',
      ],
      ...[
        'put c Three',
        'add c',
        'commit -qm three',
        'switch -q main',
        'put b FOUR',
        'diff',
        'commit -qam four',
      ],
      ...['put b Five', 'rebase -q --autostash topic', 'status -s', 'put a Two', 'diff', 'log --format=%H'],
      'hash-object --no-filters a b c',
    ];
    const settings = Object.entries(LINES).map(([key, line]) => `git config ${key} '${line}'`);
    const { take } = await openWith(programs, config);
    expect(await take(...steps)).toBe(takeNatively(temporaryDirectory(), settings.join('\n'), steps));
  });

  test('each file is filtered once, and many files cost no more runs than a few', async () => {
    const asked = [];
    const noting = (direction) => (call) => {
      asked.push(`${direction} ${call.path}`);
      return upper[direction](call);
    };
    const { repo, write, take, read } = await openWith({
      filters: { up: { clean: noting('clean'), smudge: noting('smudge') } },
    });
    const names = Array.from({ length: 200 }, (_, at) => `${at}.up`);
    await take(`put .gitattributes '*.up filter=up'`, 'add .', 'commit -qm none', 'switch -qc many');
    await Promise.all(names.map((name) => write(name, `FILE ${name}`)));
    await take('add .', 'commit -qm many', 'switch -q main');
    let runs = 0;
    const onProgress = ({ loaded, total }) => (runs += Number(loaded === total));
    await repo.switch({ branch: 'many', onProgress });
    await take('status');
    expect(asked.toSorted()).toEqual(names.flatMap((name) => [`clean ${name}`, `smudge ${name}`]).toSorted());
    expect(runs).toBe(2);
    expect(await read('7.up')).toBe('FILE 7.UP');
  });

  test('a hook runs once although a filter makes its command run again', async () => {
    let calls = 0;
    const { run, take, read } = await openWith({
      filters: { up: upper },
      hooks: {
        async 'post-commit'({ git }) {
          await git.fs.promises.writeFile('/app/.git/calls', String(++calls));
        },
      },
    });
    await take(`put .gitattributes '[a-c] filter=up'`, ...FIRST, 'switch -qc topic');
    await take('put a TWO', 'commit -qam two', 'put c THREE', 'add c', 'commit -qm three', 'switch -q main');
    calls = 0;
    expect((await run('cherry-pick ..topic')).stdout.match(/^\[main/gm)).toHaveLength(2);
    expect([calls, await read('.git/calls'), await read('a'), await read('c')]).toEqual([
      2,
      '2',
      'TWO\n',
      'THREE\n',
    ]);
    expect((await run('status -s')).stdout).toBe('');
  });

  test('`commit -a` holds what its hook staged, although a filter makes it run again', async () => {
    let calls = 0;
    const { run, take } = await openWith({
      filters: { up: upper },
      hooks: {
        async 'pre-commit'({ git, repo }) {
          await git.fs.promises.writeFile('/app/c', `STAGED ${++calls}\n`);
          await repo.add({ paths: ['c'] });
          // The list of changes below the message has to filter this.
          await git.fs.promises.writeFile('/app/b', `UNSTAGED ${calls}\n`);
        },
      },
    });
    await take(`put .gitattributes '[a-c] filter=up'`, ...FIRST, 'put a TWO');
    expect((await run('commit -a', { onEdit: ({ text }) => `two\n${text}` })).exitCode).toBe(0);
    expect((await run('show HEAD:a HEAD:b HEAD:c')).stdout).toBe('two\nunstaged 1\nstaged 2\n');
    expect([calls, (await run('status -s')).stdout]).toEqual([2, ' M b\n']);
  });

  const MERGING = [
    `put .gitattributes '[ab] merge=both'`,
    ...[...FIRST, 'switch -qc topic', 'put a theirs', 'put b theirs', 'commit -qam theirs', 'switch -q main'],
    ...['put a ours', 'put b ours', 'commit -qam ours'],
  ];
  const both = ({ path, base, ours, theirs, markerSize }) => ({
    content: `${decode(ours)}${decode(base)}${decode(theirs)}${markerSize}\n`,
    conflicted: path === 'b',
  });

  test('a merge driver gives what git gets from a program', async () => {
    const steps = [...MERGING, 'merge -q topic', 'ls-files -s', 'diff'];
    const driver = `git config merge.both.driver 'cat %O %B >>%A; echo %L >>%A; test %P != b'`;
    const { take } = await openWith({ mergeDrivers: { both } });
    expect(await take(...steps)).toBe(takeNatively(temporaryDirectory(), driver, steps));
  });

  test('a preview has filters and drivers, and runs nothing else', async () => {
    let isPreview = false;
    const forbidden = (answer?) => () => (isPreview ? Promise.reject(new Error('it ran')) : answer);
    const { git, repo, take } = await openWith({
      filters: { up: upper },
      mergeDrivers: {
        async both(call) {
          await call.git.fs.promises.writeFile('/app/stray', '');
          return { ...both(call), conflicted: false };
        },
      },
      hooks: { 'pre-merge-commit': forbidden(), 'post-merge': forbidden() },
      run: forbidden(),
      sign: forbidden(),
    });
    await take(
      ...MERGING,
      `put .gitattributes '[ab] merge=both filter=up'`,
      'commit -qam filter',
      'put a Ours',
    );
    isPreview = true;
    expect((await repo.preview.add({ paths: ['a'] })).index).toEqual([]);
    await take('add a');
    const { outcome, refs } = await git.preview(['merge', '-S', '--no-edit', 'topic'], { cwd: '/app' });
    expect([outcome.exitCode, refs.length]).toEqual([0, 1]);
    expect((await git.preview(['-c', 'alias.x=!x', 'x'])).outcome.exitCode).toBe(128);
    expect(await git.fs.promises.readdir('/app')).not.toContain('stray');
  });

  test('whichever callback throws, its command fails with nothing changed', async () => {
    const problem = new Error('on purpose');
    let failing;
    const unless = (name, callback) => async (call) => {
      if (failing !== name) return callback(call);
      await call.git.fs.promises.writeFile('/app/stray', '');
      throw problem;
    };
    const { git, repo, run, take } = await openWith({
      hooks: { 'post-merge': unless('hooks.post-merge', () => 0) },
      filters: { up: { clean: upper.clean, smudge: unless('filters.up.smudge', upper.smudge) } },
      mergeDrivers: {
        both: unless('mergeDrivers.both', ({ ours, theirs }) => ({ content: decode(ours) + decode(theirs) })),
      },
      sign: unless('sign', () => '-----BEGIN PGP SIGNATURE-----'),
      run: unless('run', () => 0),
    });
    await take(...MERGING, `put .gitattributes '[ab] merge=both filter=up'`, 'commit -qam filter');
    const before = await repo.history.list();
    const changes = [];
    git.watch((change) => changes.push(change));
    const failure = () => ({
      code: 'program-failed',
      message: expect.stringMatching(`^programs.${failing} failed.*: on purpose$`),
      cause: problem,
    });
    for (failing of ['hooks.post-merge', 'filters.up.smudge', 'mergeDrivers.both', 'sign']) {
      await expect(repo.merge.start({ commits: ['topic'], sign: true })).rejects.toMatchObject(failure());
      await expect(run('merge -S --no-edit topic')).rejects.toMatchObject(failure());
    }
    failing = 'run';
    await expect(run('rebase -x test topic')).rejects.toMatchObject(failure());
    expect([changes, await repo.history.list()]).toEqual([[], before]);
  });

  test('an answer of the wrong kind is named', async () => {
    const { repo, take } = await openWith({
      hooks: { 'pre-commit': () => false },
      filters: { up: { clean() {} } },
    });
    await expect(repo.commit({ message: 'one', allowEmpty: true })).rejects.toThrow(
      'programs.hooks.pre-commit must give an exit code from 0 to 255, or nothing, but gave false',
    );
    await take(`put .gitattributes 'a filter=up'`, 'put a one');
    await expect(repo.add({ paths: ['a'] })).rejects.toThrow(
      'programs.filters.up.clean must give a Uint8Array',
    );
  });
});

test('signing and verifying with ssh-keygen as callbacks gives the objects and verdicts that git has', async () => {
  const top = temporaryDirectory();
  sh(top, `ssh-keygen -q -t ed25519 -N '' -f key; echo "me $(cat key.pub)" >allowed`);
  const config = {
    'gpg.format': 'ssh',
    'user.signingKey': `${top}/key`,
    'gpg.ssh.allowedSignersFile': `${top}/allowed`,
  };
  const steps = [
    ...[...FIRST, 'commit -qS --allow-empty -m two', 'tag -s -m signed v1', 'rev-parse HEAD v1'],
    ...[
      'verify-commit -v HEAD',
      'verify-commit HEAD~',
      'verify-tag -v v1',
      'log --show-signature',
      'log --format=%G?%GS',
    ],
  ];
  const { repo, take } = await openWith(
    {
      sign: ({ payload, key }) =>
        sh(top, `ssh-keygen -q -Y sign -n git -f ${key}`, { stdin: decode(payload) }),
      verify({ payload, signature }) {
        fs.writeFileSync(`${top}/signature`, signature);
        const report = sh(top, 'ssh-keygen -Y verify -n git -f allowed -I me -s signature', {
          stdin: decode(payload),
        });
        return { status: 'good', signer: 'me', report };
      },
    },
    config,
  );
  const settings = Object.entries(config).map(([key, value]) => `git config ${key} ${value}`);
  expect(await take(...steps)).toBe(takeNatively(top, settings.join('\n'), steps));
  expect(await repo.revision.verify({ revisions: ['v1', 'HEAD~'] })).toMatchObject([
    { valid: true, status: 'good', format: 'ssh', signer: 'me', trust: 'fully' },
    { valid: false, status: 'unsigned' },
  ]);
  expect(await repo.tag.verify({ names: ['v1'] })).toMatchObject([{ valid: true }]);
});
