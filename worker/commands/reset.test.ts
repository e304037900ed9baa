import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { reset } from './reset.ts';

const history = situation('commit one a b dir/c; commit two a added');
const edited = history.and('put b edited; put new new; git add new; put untracked');

describe('with local changes', () => {
  edited.each(
    [
      ...['', '--soft', '--hard', '--merge', '--keep', '-N', '-q', '--no-refresh'].map(
        (mode) => `reset ${mode} HEAD~`,
      ),
      ['$ put a edited', 'reset --merge HEAD~', 'reset --keep HEAD~'],
      'reset new',
      'reset --mixed HEAD~ a added',
      'reset HEAD~^{tree} -- .',
      [
        'reset nope',
        'reset nope --',
        'reset nope -- a',
        'reset HEAD^{tree} --',
        'reset --hard a',
        'reset --soft -N',
      ],
      ['$ git branch a', 'reset a'],
    ],
    { refresh: true },
  );
  edited.each(['reset -p', 'reset -p HEAD~ a', 'reset -p --hard'], { stdin: 'y\n' });
  edited.each(['reset HEAD~'], { env: { GIT_REFLOG_ACTION: 'undoing' } });
  edited.each([['reset --hard', 'reset HEAD~']], { cwd: '.git' });

  test('a refusal names every path in the way, and changes nothing', async () => {
    const dir = history.fresh();
    sh(dir, 'put a x; put added x');
    const refused = reset(repositoryIn(dir), { target: 'HEAD~', mode: 'keep' });
    await expect(refused).rejects.toMatchObject({ code: 'would-lose-work', paths: ['a', 'added'] });
    expect(runGit(dir, ['log', '-1', '--format=%s']).stdout).toBe('two\n');
  });
});

describe('in other states', () => {
  situation('put a; put b; git add a').each([
    'reset',
    'reset a',
    'reset --hard',
    ['reset HEAD', 'reset --keep'],
  ]);
  history
    .and('git switch -qc side HEAD~; commit side a; git merge main || :')
    .each([['reset --soft', 'reset --keep', 'reset a', 'reset'], 'reset --merge', 'reset --hard'], {
      refresh: true,
    });
  history.each([['$ git rm -q dir/c; save gone; git sparse-checkout set', 'reset HEAD~', 'reset --hard']]);
  history
    .and('git init -q ../library; (cd ../library; commit x); git submodule -q add ../library sub; save sub')
    .each(['reset --hard HEAD~', 'reset --hard --recurse-submodules HEAD~']);
});

describe.each([
  ['empty', ': >.git/index'],
  ['damaged', 'printf x | dd of=.git/index bs=1 seek=80 conv=notrunc'],
])('an index that is %s', (_, damage) => {
  test.each(['reset', 'read-tree HEAD'])(
    'names its remedy, and %s rebuilds it around the files',
    async (line) => {
      const dir = edited.fresh();
      sh(dir, damage);
      expect((await runEngine(dir, ['status'])).stderr).toMatch(/index file corrupt[^]*git read-tree HEAD/);
      expect((await runEngine(dir, line.split(' '))).exitCode).toBe(0);
      expect(runGit(dir, ['status', '-s']).stdout).toBe(' M b\n?? new\n?? untracked\n');
    },
  );
});
