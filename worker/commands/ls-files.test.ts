import { describe } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';

describe('listing', () => {
  const files = situation(`
    printf 'a\\r\\n' >crlf; commit one a b dir/c ü; put .gitattributes 'a text eol=crlf'
    put a edited; rm b; git rm -q --cached dir/c; git update-index --assume-unchanged crlf
    put .gitignore '*.o'; put x.o; put loose/u; put loose/y.o; rm ü; put ü/in-the-way; mkdir empty
  `);
  files.each([
    ['ls-files', 'ls-files -sz', 'ls-files -v', 'ls-files -s --abbrev=5', 'ls-files -co --eol'],
    ['ls-files -dmt', 'ls-files -cdm --deduplicate', 'ls-files -k', 'ls-files --with-tree HEAD'],
    ['ls-files -o', 'ls-files -o --directory', 'ls-files -o --directory --no-empty-directory -X .gitignore'],
    ['ls-files -oi --exclude-standard', 'ls-files -ci -x a', 'ls-files -i', 'ls-files -ci'],
    ['ls-files --error-unmatch a x.o', 'ls-files -d --error-unmatch a'],
    [
      "ls-files '--format=%(objectmode)%x09%(path)%n%(eolinfo:index)'",
      'ls-files --format=%z',
      'ls-files -s --format=',
    ],
  ]);
  files.each([['ls-files -o', 'ls-files ..', 'ls-files -o --full-name']], { cwd: 'loose' });

  situation(
    'commit base a; git switch -qc side; commit side a; git switch -q main; commit main a b; git merge side || :',
  ).each([['ls-files -u', 'ls-files -t', 'add a', 'ls-files --resolve-undo']]);
  situation('git init -q ../library; (cd ../library; commit x); git submodule -q add ../library sub').each([
    ['ls-files --recurse-submodules', 'ls-files --recurse-submodules -o'],
  ]);
});
