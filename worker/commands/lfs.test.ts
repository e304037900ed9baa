// The commands that need no server, beside native git-lfs.
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pointerOf, WITH_LFS } from '../../e2e/lfs-server.ts';
import { imported } from '../../e2e/oracle/imported.ts';
import { sh, temporaryDirectory } from '../../e2e/oracle/native.ts';

async function sideBySide(script: string) {
  const top = temporaryDirectory();
  const native = (line: string) => sh(top, line, { env: WITH_LFS });
  native(`git init -q; ${script}`);
  const ours = await imported(top);
  const sorted = (text: string) => text.split('\n').sort();
  return {
    ...ours,
    /** git-lfs prints in no fixed order. */
    async agree(line: string) {
      expect(sorted(await ours.out(line)), line).toEqual(sorted(native(`git ${line}`)));
    },
    async agreeOn(path: string) {
      expect(sorted(await ours.read(path))).toEqual(sorted(fs.readFileSync(`${top}/${path}`, 'utf8')));
    },
  };
}

describe('track and untrack', () => {
  test('write and list the lines that git-lfs does', async () => {
    const { agree, agreeOn } = await sideBySide(
      `printf '# mine\\n*.t text' >.gitattributes; put dir/.gitattributes 'no.bin -filter' '*.l filter=lfs lockable'; save one`,
    );
    await agree(`lfs track '*.bin' 'a b#c' './x/*.y' /top '*.t'`);
    await agreeOn('.gitattributes');
    await agree(`-C dir lfs track '*.z' 'y y'`);
    await agree(`-C dir lfs untrack 'y y' nothing`);
    await agreeOn('dir/.gitattributes');
    await agree('lfs track');
  });

  test('keep line endings and other attributes, which git-lfs drops', async () => {
    const { out, read, write } = await sideBySide('commit one');
    await write('.gitattributes', '# mine\r\n*.t text export-ignore\r\n');
    await out(`lfs track '*.t' other`);
    await out('lfs untrack other');
    expect(await read('.gitattributes')).toBe(
      '# mine\r\n*.t filter=lfs diff=lfs merge=lfs -text export-ignore\r\n',
    );
  });

  test('keep a name as text', async () => {
    const { repo, out, write } = await sideBySide('commit one');
    const names = ['p [1]*.psd', '!not', '"quoted', '#hash', 'back\\slash', '[attr]x', 'tab\there'];
    expect(await repo.lfs.track({ patterns: names, literal: true })).toEqual({ changed: names });
    for (const name of [...names, 'p 1.psd']) await write(name, 'content');
    await out('add .');
    expect((await repo.lfs.list()).map(({ path }) => path)).toEqual(names.toSorted());
    expect(await out(`lfs track '!not'`)).toBe('"!not" already supported\n');
    await expect(repo.lfs.track({ patterns: ['a\n* filter=other'] })).rejects.toMatchObject({
      code: 'invalid-argument',
    });
    expect(await repo.lfs.untrack({ patterns: names, literal: true })).toEqual({ changed: names });
    expect(await repo.lfs.patterns()).toEqual([]);
  });

  test('a file that was committed whole becomes a pointer with the next add', async () => {
    const { agree, out, read } = await sideBySide('printf whole >a.bin; put text 1; save one');
    for (const line of [
      'rm -q a.bin',
      'reset -q --hard',
      `lfs track '*.bin'`,
      'status --short',
      'add .',
      'write-tree',
    ]) {
      await agree(line);
    }
    expect([await out('show :a.bin'), await read('a.bin')]).toEqual([pointerOf('whole'), 'whole']);
  });
});

test('ls-files and push --dry-run list what git-lfs does', async () => {
  const { agree } = await sideBySide(`
    git lfs track '*.bin'; put dir/é.bin 1; put gone.bin 2; printf '${pointerOf('far')}' >far.bin
    for size in 999 1500 9960 25600 1250000; do head -c $size /dev/zero >$size.bin; done; save one
    git rm -q gone.bin; put dir/é.bin longer; save two; git remote add origin .`);
  for (const words of ['', '-s', '-l HEAD~', '-n --all', '-I dir', `-X 'dir,1*'`])
    await agree(`lfs ls-files ${words}`);
  await agree('lfs push --dry-run origin main');
});

test('install changes nothing, and what is not built is refused by name', async () => {
  const { run, repo } = await sideBySide('commit one');
  expect(await run('lfs install')).toMatchObject({ exitCode: 0, stdout: 'Git LFS initialized.\n' });
  expect(await repo.history.list()).toEqual([]);
  expect(await run('lfs migrate import --everything')).toMatchObject({
    exitCode: 128,
    stderr: 'fatal: git lfs migrate is not supported\n',
  });
  expect((await run('lfs track --lockable a')).stderr).toContain('lockable');
  expect((await run('lfs fetch --recent')).stderr).toContain('recent');
});
