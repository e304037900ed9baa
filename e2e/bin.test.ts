import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { buildBin } from '../scripts/build/package.ts';
import { ENV, sh, temporaryDirectory } from './oracle/native.ts';
import { downloadsDuring, filtering, shAsync } from './partial.ts';
import { serve } from './served.ts';

let bin, links, directory;

/** Runs a script in which `yard` is the bin, through a symlink, and `git` is native git. */
const script = (text) => sh(directory, text, { env: { PATH: `${links}:${ENV.PATH}` } });

beforeAll(async () => {
  const built = `${process.env.SWITCHYARD_BUILD}/bin/switchyard.cjs`;
  bin = fs.existsSync(built) ? built : await buildBin(temporaryDirectory());
  links = temporaryDirectory();
  fs.symlinkSync(bin, `${links}/yard`);
});

beforeEach(() => {
  directory = temporaryDirectory();
  script('yard init -q');
});

it('writes a repository that git finds sound and clean, and takes turns with git in it', () => {
  const sound = 'git fsck --strict --no-dangling 2>&1; git status --porcelain; git diff-files --name-only';
  const printed = script(`
    put .gitattributes '*.txt eol=crlf'; put a.txt one; put 'dir/é b' one; put run; chmod +x run; ln -s a.txt link
    yard add -A; yard commit -qm one; yard tag -a -m first v1; yard switch -qc topic
    put a.txt two; rm run; yard commit -qam two; yard switch -q main
    ${sound}
    git switch -q topic; commit three dir/c; git gc -q; git update-index --index-version 4
    yard status --porcelain; yard switch -q main; put d four; yard add d; yard commit -qm four
    ${sound}
    git merge -q --no-edit topic; yard switch -q --detach v1; yard switch -q -
    ${sound}
    git log --format=%s --topo-order`);
  expect(printed).toBe("Merge branch 'topic'\nthree\ntwo\nfour\none\n");
});

it('takes turns with git in a partial clone that either has made, and downloads in batches', async () => {
  const root = dirname(filtering.fresh());
  const server = await serve(root);
  const run = (text) => shAsync(root, text, { PATH: `${links}:${ENV.PATH}` });
  const url = `${server.url}/origin.git`;
  await run(`yard clone -q --filter=blob:none ${url} ours; git clone -q --filter=tree:0 ${url} theirs`);
  const inSeed = (line) => sh(`${root}/seed`, line);
  for (const name of ['ours', 'theirs']) {
    const work = async () => {
      expect(await run(`cd ${name}; yard --preview switch -q old`)).toContain('log.txt');
      expect(await run(`cd ${name}; yard switch -q topic; yard log -p`)).toBe(inSeed('git log -p topic'));
    };
    expect(await downloadsDuring(server, work)).toBeLessThanOrEqual(name === 'ours' ? 2 : 6);
    const turns = `cd ${name}; yard merge -q --no-edit main >/dev/null; yard gc; git fsck --no-dangling 2>&1; git status --short
      git blame main -- log.txt; git gc -q; yard fsck --no-dangling; yard backfill; git rev-list --objects --all --missing=error >/dev/null`;
    expect(await run(turns)).toBe(inSeed('git blame main -- log.txt'));
  }

  await run(`yard clone -q --lazy ${url} offline 2>warned`);
  await server.close();
  expect(
    await run('cat warned offline/README; cd offline; yard switch -q topic 2>&1 | tail -n 1; git status -sb'),
  ).toMatch(
    /^warning: a disk cannot hold lazy files.*\nhello\nfatal: could not fetch \w+ from promisor remote\n## main...origin\/main\n$/,
  );
}, 120_000);

it('passes every byte through stdin, stdout and its arguments', () => {
  fs.writeFileSync(
    `${directory}/bytes`,
    Uint8Array.from({ length: 300_000 }, (_, at) => (at * 7) % 256),
  );
  const printed = script(`
    oid=$(cat bytes | yard hash-object -w --stdin); test $oid = $(git hash-object bytes)
    yard cat-file blob $oid | cmp - bytes
    name=$(printf 'caf\\351'); put "$name"; yard add "$name"; git ls-files`);
  expect(printed).toBe('"caf\\351"\n');
});

it('ends quietly when its reader has gone, and says so when the disk is full', () => {
  const printed = script(`
    oid=$(seq 500000 | git hash-object -w --stdin)
    { yard cat-file blob $oid 2>errors || echo $? >>errors; } | head -1; cat errors
    yard version 2>&1 >/dev/full || echo $?`);
  expect(printed).toBe('1\n141\nfatal: write failure on standard output: ENOSPC\n128\n');
});

it("starts the editor and the hooks, and gives git's exit codes", () => {
  const printed = script(`
    put .git/hooks/post-checkout 'echo hook $3'; put .git/hooks/pre-commit 'test ! -e stop'; chmod +x .git/hooks/*
    GIT_EDITOR='echo edited >' yard commit -q --allow-empty; git log --format=%s
    yard switch -qc topic 2>&1
    put stop; yard commit --allow-empty -m no || echo $?
    yard switch nowhere 2>&1 || echo $?
    yard switch --nonsense 2>/dev/null || echo $?`);
  expect(printed).toBe('edited\nhook 1\n1\nfatal: invalid reference: nowhere\n128\n129\n');
});

it('dies of Ctrl-C at a prompt, and leaves no lock', async () => {
  script('commit one a; put a two');
  const child = spawn(bin, ['restore', '-p'], { cwd: directory, env: ENV });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(script('find .git -name "*.lock"; cat a')).toBe('two\n');
});
