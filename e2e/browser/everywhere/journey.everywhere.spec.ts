// What a user does on any day, with the built package. Native git judges what is left.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { unzipSync } from 'fflate';
import { GitServer } from '../../git-server.ts';
import { sh, temporaryDirectory } from '../../oracle/native.ts';
import { codeOf, pictureIn } from '../../storage/in-page.ts';
import { expect, openGitIn, prependToWorker, runIn, test, type Tab } from './harness.ts';

let server: GitServer;
let origin: string;
let long: string;

/** For fast-import: enough commits to get a commit graph. Every third is a merge, and each rewrites one of ten files. */
function longHistory() {
  const commits = Array.from({ length: 1100 }, (_, at) => {
    const head = `commit refs/heads/main\nmark :${at + 1}\ncommitter A <a@example.com> ${1700000000 + at} +0000\n`;
    const merge = at > 5 && at % 3 === 0 ? `merge :${at - 4}\n` : '';
    const text = `era ${at >> 8}\né step ${at}, again ${at}\n`;
    return `${head}data <<END\nc${at}\nEND\n${merge}M 644 inline dir/f${at % 10}\ndata <<END\n${text}END\n`;
  });
  return commits.join('');
}

// `side` merges into `main` only line by line. `large` does not compress, and is stored apart from small files.
test.beforeAll(async () => {
  const root = temporaryDirectory();
  sh(
    root,
    `git init -q work; cd work
    put text 1 2 3 4 5 6 7; put 'dir/é b' one; put run; chmod +x run; ln -s text link
    head -c 300000 /dev/urandom >large; save one
    git switch -qc topic; put text topic 2 3 4 5 6 7; echo more >>large; rm -r dir; save two
    git switch -qc side main; put text 1 2 3 side 5 6 7; save side
    git switch -q main; put text main 2 3 4 5 6 7; save main
    git clone -q --bare . ../app.git`,
  );
  origin = `${root}/app.git`;
  long = `${root}/long.git`;
  sh(root, 'git init -q --bare long.git; git -C long.git fast-import --quiet', { stdin: longHistory() });
  server = await GitServer.start(root);
});

test.afterAll(() => server.close());

async function cloneIn(tab: Tab, name = 'app.git') {
  await openGitIn(tab);
  await tab.evaluate(async (url) => void (await git.clone({ url, dir: '/app' })), `${server.url}/${name}`);
}

const read = (tab: Tab, path: string) => tab.evaluate((it) => git.fs.promises.readFile(it, 'utf8'), path);

function write(tab: Tab, path: string, text: string) {
  return tab.evaluate(({ path, text }) => git.fs.promises.writeFile(path, text), { path, text });
}

/** Exports `/app`, and has native git check it and run a script in it. A zip's modes and symlinks are not unpacked. */
async function askGit(tab: Tab, script: string) {
  const zip = await tab.evaluate(async () => {
    const blob = await git.exportZip({ dir: '/app' });
    return new Uint8Array(await blob.arrayBuffer());
  });
  const root = temporaryDirectory();
  for (const [path, bytes] of Object.entries(unzipSync(zip))) {
    fs.mkdirSync(dirname(`${root}/${path}.`), { recursive: true });
    if (!path.endsWith('/')) fs.writeFileSync(`${root}/${path}`, bytes);
  }
  const plainFiles = 'git config core.fileMode false; git config core.symlinks false';
  return sh(`${root}/app`, `${plainFiles}; git fsck --strict --no-dangling 2>&1; ${script}`);
}

test('clone, switch, switch -m, merge, gc and push, and all is there after a reload', async ({
  kind,
  tab,
}) => {
  await cloneIn(tab);
  await runIn(tab, '/app', 'switch', 'topic');
  expect(await askGit(tab, 'git status --short --branch')).toBe('## topic...origin/topic\n');

  await write(tab, '/app/text', 'topic\n2\n3\n4\n5\n6\nmine\n');
  expect(await codeOf(tab, () => git.repo('/app').switch({ branch: 'main' }))).toBe('would-lose-work');
  await runIn(tab, '/app', 'switch', '-m', 'main');
  expect(await read(tab, '/app/text')).toBe('main\n2\n3\n4\n5\n6\nmine\n');

  await runIn(tab, '/app', 'commit', '-am', 'mine');
  await runIn(tab, '/app', 'merge', '-m', 'merged', 'origin/side');
  await runIn(tab, '/app', 'gc', '--prune=now');
  await runIn(tab, '/app', 'push', 'origin', `main:${kind}`);
  expect(sh(origin, `git fsck --strict 2>&1; git show ${kind}:text`)).toBe('main\n2\n3\nside\n5\n6\nmine\n');

  await write(tab, '/app/untracked', 'kept');
  const before = await pictureIn(tab);
  await tab.reload();
  await openGitIn(tab);
  expect(await pictureIn(tab)).toEqual(before);
  expect(await askGit(tab, 'git status --short; git log --first-parent --format=%s; git count-objects')).toBe(
    '?? untracked\nmerged\nmine\nmain\none\n0 objects, 0 kilobytes\n',
  );
});

test('a conflict outlasts a reload, and so does the undoing of a command', async ({ tab }) => {
  await cloneIn(tab);
  const merge = await tab.evaluate(() => git.repo('/app').merge.start({ commits: ['origin/topic'] }));
  expect(merge).toMatchObject({ status: 'conflicted', conflicts: ['text'] });
  await write(tab, '/app/text', 'half resolved\n');
  await runIn(tab, '/app', 'reset', '--hard');
  await tab.reload();
  await openGitIn(tab);
  await runIn(tab, '/app', 'undo');
  expect(await askGit(tab, 'git status --short -- text; cat text')).toBe('UU text\nhalf resolved\n');
});

test('work is searched, and handed over as mails, a bundle and an archive', async ({ tab }) => {
  await cloneIn(tab);
  const { found, bundle, zip, tar } = await tab.evaluate(async () => {
    const repo = git.repo('/app');
    const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
    const mails = (await repo.patch.format({ revisions: ['main..origin/topic'] })).map(({ bytes }) => bytes);
    const trial = await repo.tree.merge({ theirs: 'origin/topic' });
    const { stop } = await repo.am.start({ mails, threeWay: true });
    const { bytes } = await repo.file.merge({ base: '1\n2\n3\n', ours: 'é\n2\n3\n', theirs: '1\n2\nend\n' });
    await git.fs.promises.writeFile('/app/text', bytes);
    await repo.add({ paths: ['text'] });
    await repo.am.continue();
    await repo.patch.apply({ patch: '--- /dev/null\n+++ b/new\n@@ -0,0 +1 @@\n+new\n', target: 'both' });
    await repo.note.add({ message: 'ours' });
    await repo.note.add({ ref: 'review', message: 'theirs' });
    await repo.note.merge({ from: 'review', strategy: 'union' });

    await repo.bisect.start({ bad: 'main', good: ['main~2'], noCheckout: true });
    const subjectOf = async (revision) => (await repo.log({ revisions: [revision] })).commits[0].subject;
    const step = await repo.bisect.run({ test: () => 'good' });
    await repo.bisect.reset();
    const { files } = await repo.grep({ patterns: ['^\\w$'], paths: ['text'] });
    return {
      found: {
        conflicts: [trial.conflicts.map(({ path }) => path), stop.conflicts],
        firstBad: await subjectOf(step.commit),
        lines: files[0].lines.map(({ text }) => text),
      },
      bundle: (await repo.bundle.create({ revisions: ['origin/main..main'] })).bytes,
      zip: await bytesOf(await repo.archive({ format: 'zip', paths: ['text'] })),
      tar: await bytesOf(await repo.archive({ format: 'tar.gz' })),
    };
  });
  expect(found).toEqual({ conflicts: [['text'], ['text']], firstBad: 'two', lines: ['é', '2'] });
  expect(Buffer.from(unzipSync(zip).text).toString()).toBe('é\n2\nend\n');

  const files = temporaryDirectory();
  fs.writeFileSync(`${files}/bundle`, bundle);
  fs.writeFileSync(`${files}/tar.gz`, tar);
  const script = `git status --short; git notes show; git diff --name-only origin/topic HEAD
    test "$(git archive HEAD | cksum)" = "$(gzip -dc ${files}/tar.gz | cksum)"
    git clone -q ${origin} ../other; cd ../other; git pull -q ${files}/bundle main; cat text`;
  expect(await askGit(tab, script)).toBe('A  new\nours\n\ntheirs\ntext\né\n2\nend\n');
});

test('a long history gets a commit graph, and is walked and searched as git does it', async ({ tab }) => {
  await cloneIn(tab, 'long.git');
  await tab.reload();
  await openGitIn(tab);
  const ours = (line: string) => runIn(tab, '/app', ...line.split(' '));
  for (const line of [
    'log --format=%H%P -- dir/f3',
    'blame main -- dir/f3',
    'rev-list --topo-order -30 main',
  ])
    expect(await ours(line), line).toBe(sh(long, `git ${line}`));
  expect(await askGit(tab, 'git commit-graph verify 2>&1; ls .git/objects/info')).toBe('commit-graph\n');

  const matches = await tab.evaluate(async () => {
    const { files } = await git.repo('/app').grep({ patterns: ['1?09[2-4]'], kind: 'extended' });
    return files.flatMap(({ path, lines }) =>
      lines.flatMap(({ number, text, ranges }) =>
        ranges.map(({ start, end }) => `main:${path}:${number}:${text.slice(start, end)}\n`),
      ),
    );
  });
  expect(matches.join('')).toBe(sh(long, "git grep -noE '1?09[2-4]' main"));

  // A graph that lies shows whether it is read. In this one the tip, whose row starts with its tree, has no parents.
  const path = '/app/.git/objects/info/commit-graph';
  const graph = Buffer.from(await tab.evaluate((it) => git.fs.promises.readFile(it), path));
  const tipRow = graph.indexOf(sh(long, 'git rev-parse main^{tree}').trim(), 0, 'hex');
  graph.write('7000000070000000', tipRow + 20, 'hex');
  const countWithGraph = async () => {
    const file = { path, bytes: new Uint8Array(graph) };
    await tab.evaluate(({ path, bytes }) => git.fs.promises.writeFile(path, bytes), file);
    return ours('rev-list --topo-order --count main');
  };
  expect(await countWithGraph()).toBe('1100\n');
  graph.set(createHash('sha1').update(graph.subarray(0, -20)).digest(), graph.length - 20);
  expect(await countWithGraph()).toBe('1\n');
});

test('two tabs take turns, hear of each other, and lose no commit', async ({ tab, openTab }) => {
  await cloneIn(tab);
  const other = await openTab();
  await openGitIn(other);
  await other.evaluate(async () => {
    git.watch(({ foreign, repositories }) => foreign && tell(repositories[0]?.head?.branch));
    await git.usage();
  });
  await runIn(tab, '/app', 'switch', 'topic');
  await expect.poll(() => other.told).toEqual(['topic']);

  const commitFive = async (prefix: string) => {
    const repo = git.repo('/app');
    for (const name of [1, 2, 3, 4, 5].map((number) => prefix + number)) {
      await git.fs.promises.writeFile(`/app/${name}`, name.repeat(40_000));
      await repo.add({ paths: [name] });
      await repo.commit({ message: name, paths: [name] });
    }
  };
  await Promise.all([tab.evaluate(commitFive, 'a'), other.evaluate(commitFive, 'b')]);
  expect(await pictureIn(other)).toEqual(await pictureIn(tab));
  await tab.close();
  expect(await askGit(other, 'git status --short; git log --format=%s origin/topic.. | sort | xargs')).toBe(
    'a1 a2 a3 a4 a5 b1 b2 b3 b4 b5\n',
  );
});

/** In the worker: once it is told a number, the browser itself fails the write that comes after so many others. */
function failOneWrite() {
  let writesLeft = -1;
  const channel = new BroadcastChannel('fail');
  channel.onmessage = ({ data }) => channel.postMessage((writesLeft = data));
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (...args) {
    const request = put.apply(this, args);
    // In WebKit, room is first proved in a scratch database. A failure there is tried again.
    if (this.name === 'filler') return request;
    // Adding a key that is there is refused, and only when the request's turn comes.
    return writesLeft-- === 0 ? this.add(...args) : request;
  };
}

function failAfter(tab: Tab, writes: number) {
  return tab.evaluate((writes) => {
    const channel = new BroadcastChannel('fail');
    channel.postMessage(writes);
    return new Promise((resolve) => (channel.onmessage = resolve)).then(() => channel.close());
  }, writes);
}

test('each write of a switch fails in turn, and leaves the old state', async ({ site, openTab }) => {
  const witness = await openTab();
  await cloneIn(witness);
  const before = await pictureIn(witness);
  prependToWorker(site, failOneWrite);
  const tab = await openTab();
  await openGitIn(tab);

  let writes = 0;
  for (; ; writes++) {
    await failAfter(tab, writes);
    const code = await codeOf(tab, () => git.repo('/app').switch({ branch: 'topic' }));
    if (code === 'resolved') break;
    expect(code, `write ${writes}`).toBe('transaction-aborted');
    expect(await pictureIn(tab), `write ${writes}`).toEqual(before);
    expect(await pictureIn(witness), `write ${writes}`).toEqual(before);
  }
  expect(writes).toBeGreaterThan(1);
  await witness.reload();
  await openGitIn(witness);
  expect(await askGit(witness, 'git status --short --branch')).toBe('## topic...origin/topic\n');
});
