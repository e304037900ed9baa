import { situation } from './oracle.ts';

/** A merge, a rename, tags, a remote branch, a note, a stash, a mailmap and a commit that only the reflog has. */
export const smallHistory = situation(String.raw`
  put f 'int a()' '{' '  one' '}' 'int b()' '{' '  two' '}'
  put .mailmap 'Proper <proper@example.com> <author@example.com>' 'Jo <jo@example.com>'
  save first; git tag light
  tick; sed -i s/one/uno/ f
  printf '%b\n' 'Second: a subject' continued '' 'A body\twith a tab, and a line so long that it has to be wrapped' \
    '' '* item' '  indented' '' 'Reviewed-by: Jo Jo <jo@example.com>' | git commit -qa -F - --author='Jö Ü. <jo@example.com>'
  git tag -a v1 -m 'The first version'; tick; git notes add -m 'A note'
  git switch -qc topic; commit t1; commit same
  git switch -q main; commit m1; commit same
  tick; git commit -q --allow-empty --allow-empty-message -m ''
  tick; git merge -q --no-edit topic
  git mv f g; sed -i s/two/dos/ g; save '[PATCH] ünï rename'
  git update-ref -m fetch refs/remotes/origin/main HEAD~
  put g changed; tick; git stash -q
  commit lost; git reset -q --hard HEAD~
  echo more >>g
`);
