import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { clean } from './clean.ts';

const littered = situation(`
  put .gitignore '*.o'; commit one src/tracked
  put u; put x.o; put src/u; put src/x.o; put loose/u; put built/x.o; put mixed/x.o; put mixed/u; put mixed/sub/u
  mkdir -p empty/inner; git init -q repo; git init -q around/repo; put fake/.git garbage; ln -s src link
`);

describe('among untracked and ignored files, directories and repositories', () => {
  littered.each([
    ['clean', '-c clean.requireForce clean', 'clean -fxX', 'clean -nd'],
    ...['-f', '-fd', '-ffd', '-fdx', '-fX', '-fdX'].map((options) => `clean ${options}`),
    'clean -fdq -e sub -e /u',
    'clean -fdx -e x.o',
    "clean -f '*u'",
    "clean -fd ':!mixed/u'",
    'clean -f repo link/ empty/inner',
  ]);
  littered.each(['clean -f', 'clean -fx ..'], { cwd: 'src' });
  littered.each([['clean -f', 'clean -nd', 'clean -fd']], { cwd: 'loose' });

  test('the typed outcome tells what went from what was spared', () => {
    expect(clean(repositoryIn(littered.fresh()), { paths: ['around', 'mixed'] }).paths).toEqual([
      { path: 'around/repo', result: 'repository' },
      { path: 'mixed/sub/', result: 'removed' },
      { path: 'mixed/u', result: 'removed' },
    ]);
  });
});

describe('from the menu', () => {
  const tour = 'zz\nf\nloose nope\nnope\n\ns\n1-3\n-1\nu\n\na\ny\nn\ny\n';
  littered.each(['clean -id', '-c color.ui=always clean -id'], { stdin: tour });
  littered.each(['clean -i'], { stdin: 's\n*\n\nc\n' });
  littered.each(['clean -i'], { stdin: 's\n' });

  test('the help screens explain each command, and change nothing', async () => {
    const stdin = '?\nh\ns\n?\n1\n\nc\n';
    const { stdout } = (await littered.compare(['clean -i'], { stdin })).engine.outputs[0] ?? expect.fail();
    for (const topic of ['clean', 'filter by pattern', 'select by numbers', 'ask each', 'quit', '2-5'])
      expect(stdout).toContain(`\n  ${topic}  `);
    await littered.agrees('clean -i', { stdin, ownWords: ['stdout'] });
  });
});
