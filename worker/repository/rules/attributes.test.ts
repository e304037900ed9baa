import { describe } from 'vitest';
import { situation } from '../../../e2e/oracle/oracle.ts';

const attributed = situation(String.raw`
  put .gitattributes '[attr]doc text diff=md -merge' '[attr]outer doc width=80' '* all' '*.png binary' '*.md doc' 'a.md !diff' \
    '*.txt outer -doc' '"q \"\303\251" quoted' 'dir/ never' 'dir/** deep=1' '/top  x=a=b	y' '  # comment' 'sub/* !all'
  put dir/.gitattributes '*.md -doc deep=2' '/here z'; save rules
  put dir/.gitattributes '*.md edited'; put .git/info/attributes '*.png diff'
  put ../global '* global' '*.png text'; git config core.attributesFile "$PWD/../global"
`);

describe('attributes', () => {
  const paths = String.raw`a.png a.md b.md a.txt 'q "é' dir dir/ dir/a.md dir/here top dir/top sub/a sub/a/b A.PNG`;
  attributed.each([
    [
      `check-attr -a ${paths}`,
      `check-attr --cached -a ${paths}`,
      '-c core.ignoreCase check-attr -a A.PNG',
      '-C dir check-attr -z deep text -- a.md ../a.md',
    ],
    [
      '$ rm dir/.gitattributes',
      'check-attr deep dir/a.md',
      '$ git clone -q --bare . ../bare',
      '-C ../bare check-attr -a a.md',
    ],
    [
      `$ put dir/.gitattributes '[attr]m a' '!x a' 'y a@' 'y -' "$(printf %02100d 1) a" 'y ok'`,
      'check-attr -a dir/y',
    ],
    [
      'check-attr',
      'check-attr a',
      'check-attr -a a -- b',
      'check-attr --stdin a -- b',
      'check-attr a@ b',
      'check-attr a ../b',
    ],
  ]);
  attributed.each(['check-attr --stdin text diff'], { stdin: 'a.md\n"\\141.png"\n' });
});
