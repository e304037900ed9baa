import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runEngine } from '../../e2e/oracle/engine.ts';
import { temporaryDirectory } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

describe('init', () => {
  situation('commit one; put ../tpl/info/x y; put ../tpl/hooks/h z; chmod +x ../tpl/hooks/h').each([
    'init',
    'init -b other',
    'init -q ../a/b',
    'init --bare ../bare.git',
    'init -b trunk sub',

    'init --separate-git-dir ../elsewhere sub',
    'init --separate-git-dir ../elsewhere',
    'init --bare --separate-git-dir x',
    'init --template= sub',
    'init --template=../tpl sub',
    'init one.txt',
    'init a b',
    '--git-dir=../g init',
    '--git-dir=../g --work-tree=. init',
  ]);

  test('a bad branch name leaves nothing behind', async () => {
    const directory = temporaryDirectory();
    const output = await runEngine(directory, ['init', '-b', 'a..b', 'new']);
    expect(output).toEqual({
      exitCode: 128,
      stdout: '',
      stderr: "fatal: invalid initial branch name: 'a..b'\n",
    });
    expect(fs.readdirSync(directory)).toEqual([]);
  });
});
