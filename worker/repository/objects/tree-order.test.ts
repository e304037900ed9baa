import { describe } from 'vitest';
import { situation } from '../../../e2e/oracle/oracle.ts';

/** `missort <tree>` stores a tree with its entries in plain order of their names, so that `d` comes before `d.txt`. */
const MISSORT = `
missort() {
  git ls-tree $1 | sort -k4 | while read mode type oid name; do
    [ $type = blob ] || oid=$(missort $oid)
    printf '%s %s\\0' \${mode#0} $name
    for byte in $(echo $oid | sed 's/../0x& /g'); do printf "\\\\$(printf %o $byte)"; done
  done | git hash-object -t tree -w --stdin --literally
}`;

describe('a tree that lists a folder before a file that starts with its name', () => {
  situation(`${MISSORT}
    commit base e; git branch base
    commit sorted d/x d.txt sub/d/x sub/d-1; git branch sorted
    git branch old $(git commit-tree -p base -m old $(missort HEAD))
    commit more d/x; git branch older $(git commit-tree -p old -m older $(missort HEAD))
    git switch -q base; commit side f
  `).each(
    [
      ['switch old', 'status', 'ls-files -s', 'switch older', 'switch base'],
      ['switch old', '$ put d.txt edited', 'status -s', 'diff', 'commit -qam edited', 'ls-tree -r HEAD'],
      ['switch sorted', 'switch old', 'status -s', 'switch main'],
      ['reset --hard old', 'status -s'],
      ['restore -SW -s old .', 'status -s'],
      ['merge --no-edit old', 'ls-tree -r HEAD'],
      ['merge -q --no-edit old', 'cherry-pick older'],
      'diff old older',
      'diff sorted old',
      'ls-tree -r -t old',
      'cat-file -p old^{tree}',
      'show old: old:d.txt old:sub/d/x',
    ],
    { inStore: true },
  );
});
