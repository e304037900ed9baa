import { describe } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';

describe('init', () => {
  situation('commit one; put ../tpl/info/x y; put ../tpl/hooks/h z; chmod +x ../tpl/hooks/h').each([
    'init',
    'init -b other',
    'init -q ../a/b',
    'init --bare ../bare.git',
    'init -b trunk sub',
    'init -b a..b ../x/..',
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
});
