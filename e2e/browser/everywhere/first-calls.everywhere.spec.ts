// The worker's code is fetched on need, so a command may lean on code that only an earlier command had loaded.
import * as fs from 'node:fs';
import { ROOT } from '../../../scripts/build/sources.ts';
import { BEFORE, OPTIONS, WORDS, WORK, type Step } from './first-calls.ts';
import { expect, openGitIn, test, type Tab } from './harness.ts';
import { BROWSER_KINDS } from './launchers.ts';

// The kinds of browser share the commands among them. With FIRST_CALLS=all each runs all, and any other value is a
// pattern for the names to run.
const CHOSEN = process.env.FIRST_CALLS;
const OPEN_OPTIONS = {
  name: 'test',
  user: { name: 'Tester', email: 'tester@example.com' },
  config: { 'init.defaultBranch': 'main', 'protocol.file.allow': 'always' },
};

/** Each file of `commands/` is a command. The reference, which a test keeps whole, has their subcommands. */
function lineNames() {
  const files = fs.readdirSync(`${ROOT}/worker/commandline/commands`);
  const commands = files.flatMap((file) => /^([\w-]+)\.ts$/.exec(file)?.[1] ?? []);
  const headings = fs.readFileSync(`${ROOT}/docs/commands.md`, 'utf8').match(/(?<=^### ).*/gm) ?? [];
  return [...commands, ...headings.filter((heading) => commands.includes(heading.split(' ')[0]))];
}

/** In the page: every method of `git` and of a repository. All previews take one way, so one stands for them. */
function callNames() {
  const methodsOf = (object: object, path: string): string[] =>
    Object.entries(object).flatMap(([key, value]) => {
      if (typeof value === 'function') return `${path}.${key}`;
      return typeof value === 'object' && value !== null ? methodsOf(value, `${path}.${key}`) : [];
    });
  const { fs: _fs, ...ofGit } = git;
  const { preview: _preview, ...ofRepo } = git.repo('/');
  return [...methodsOf(ofGit, 'git'), ...methodsOf(ofRepo, 'repo'), 'repo.preview.switch'];
}

/** In the page: takes steps in `/work/app`. Only a conflict may make one fail. */
async function takeSteps(steps: Step[]) {
  for (const words of steps.map((step) => step.split(' '))) {
    if (words[0] === '>') {
      const path = `/work/app/${words[1]}`;
      await git.fs.promises.mkdir(path.replace(/\/[^/]+$/, ''), { recursive: true });
      await git.fs.promises.writeFile(path, `${words[2].replaceAll(',', '\n')}\n`);
      continue;
    }
    const { exitCode, stdout, stderr } = await git.run(words, { cwd: '/work/app' });
    if (exitCode !== 0 && !stdout.includes('CONFLICT')) throw new Error(`git ${words.join(' ')}: ${stderr}`);
  }
}

/** In the page: makes `/work` a fresh copy of `/template`. */
async function resetWork() {
  await git.fs.promises.rename('/work', '/trash/work');
  await git.repo('/trash').clean({ directories: true, repositories: true });
  await git.fs.promises.cp('/template', '/work', { recursive: true });
}

async function prepare(tab: Tab) {
  await openGitIn(tab, OPEN_OPTIONS);
  await tab.evaluate(() => git.fs.promises.mkdir('/work/app', { recursive: true }));
  await tab.evaluate(takeSteps, WORK);
  await tab.evaluate(async () => {
    await git.fs.promises.cp('/work', '/template', { recursive: true });
    await git.init({ dir: '/trash' });
    await new Promise((onload) => {
      document.head.append(
        Object.assign(document.createElement('script'), { src: '/lightning-fs.js', onload }),
      );
    });
  });
}

/** In the page: runs a line in a new worker. */
async function runFirst({ open, argv }: { open: object; argv: string[] }) {
  if (argv[0].startsWith('verify-')) {
    const programs = { sign: () => '-----BEGIN PGP SIGNATURE-----', verify: () => ({ status: 'good' }) };
    open = { ...open, programs };
    const signer = await switchyard.openGit(open);
    await signer.run(['commit', '--allow-empty', '-S', '-m', 'signed'], { cwd: '/work/app' });
    await signer.run(['tag', '-s', '-m', 'signed', 'signed'], { cwd: '/work/app' });
    await signer.close();
  }
  if (argv.join(' ') === 'bisect run check') open = { ...open, programs: { commands: { check: () => 0 } } };
  const fresh = await switchyard.openGit(open);
  try {
    const { exitCode, stdout, stderr } = await fresh.run(argv, { cwd: '/work/app' });
    if (exitCode !== 0) throw new Error(`exit code ${exitCode}: ${stdout}${stderr}`);
  } finally {
    await fresh.close();
  }
}

/** In the page: makes a typed call in a new worker. */
async function callFirst({ open, name, makeOptions }: { open: object; name: string; makeOptions: string }) {
  const options = await (0, eval)(makeOptions)();
  const fresh = await switchyard.openGit(open);
  try {
    // A mirror's other calls need one that runs. A store in memory is its folder.
    if (name.startsWith('git.mirror.')) {
      const host = await switchyard.openGit({ storage: 'memory' });
      await fresh.mirror.start({ dir: '/work/app/dir', fs: host.fs.promises, path: '/' });
      if (name !== 'git.mirror.start') await fresh.mirror[name.slice('git.mirror.'.length)](options);
      await fresh.mirror.stop({ dir: '/work/app/dir', forget: true }).finally(() => host.close());
      return;
    }
    const call = name
      .split('.')
      .reduce((object, key) => object[key], { git: fresh, repo: fresh.repo('/work/app') });
    await call(options);
  } finally {
    await fresh.close();
  }
}

async function tryAsFirst(tab: Tab, name: string) {
  await tab.evaluate(resetWork);
  await tab.evaluate(takeSteps, BEFORE[name] ?? []);
  if (name.includes('.')) {
    const options = OPTIONS[name];
    const makeOptions = typeof options === 'function' ? `(${options})` : `() => (${JSON.stringify(options)})`;
    return tab.evaluate(callFirst, { open: OPEN_OPTIONS, name, makeOptions });
  }
  const argv = `${name} ${WORDS[name] ?? ''}`.trim().split(' ');
  return tab.evaluate(runFirst, { open: OPEN_OPTIONS, argv });
}

test('every command works as the first call of a worker', async ({ kind, site, tab }) => {
  test.setTimeout(900_000);
  const lightningFs = `${ROOT}/node_modules/@isomorphic-git/lightning-fs/dist/lightning-fs.min.js`;
  site.routes.set('/lightning-fs.js', fs.readFileSync(lightningFs, 'utf8'));
  // A browser keeps the compiled code of a file that it may keep, which hundreds of workers then share.
  site.headers['cache-control'] = 'max-age=3600';
  await prepare(tab);
  const names = [...lineNames(), ...(await tab.evaluate(callNames))];
  // A row for a name that is not found is stale, or shows that the search has missed some.
  expect(names).toEqual(expect.arrayContaining(Object.keys({ ...BEFORE, ...WORDS, ...OPTIONS })));

  const isChosen = (name: string, at: number) => {
    if (CHOSEN === undefined) return BROWSER_KINDS[at % BROWSER_KINDS.length] === kind;
    return CHOSEN === 'all' || new RegExp(CHOSEN).test(name);
  };
  const failures: Record<string, string> = {};
  for (const name of names.filter(isChosen)) {
    await tryAsFirst(tab, name).catch((error: Error) => (failures[name] = error.message));
  }
  expect(failures, 'A command that needs arguments gets a row in first-calls.ts.').toEqual({});
});
