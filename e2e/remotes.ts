import { situation } from './oracle/oracle.ts';

/** `../origin.git` is bare, with two branches and tags of both kinds. `../seed` is where they came from. */
export const published = situation(`
  git init -q ../seed; cd ../seed
  commit one a dir/b; git tag light
  commit two a; git tag -am first v1
  git switch -qc topic; commit three; git tag -am second v2
  git switch -q main; commit four
  git clone -q --bare . ../origin.git
  git remote add origin ../origin.git
`);

/** The repository is a clone of that. */
export const cloned = published.and(`
  git remote add origin ../origin.git; git fetch -q; git remote set-head origin main
  git switch -q main
`);

/** Since then, the remote has moved one branch, rewritten one, and gained a branch and a tag. */
export const behind = cloned.and(`
  cd ../seed; commit five a; git tag -am third v3
  git switch -qc fresh/start; commit six
  git switch -qC topic main~2; commit rewritten; git switch -q main
  git push -qf origin --all; git push -q origin v3
`);
