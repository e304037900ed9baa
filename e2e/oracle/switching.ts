import { situation } from './oracle.ts';

/** Where the tests of `switch` and `checkout` start from. */
export const base = situation(`
  commit one a same dir/b; git tag light
  commit two a; git tag -am note annotated
  git switch -qc topic light; commit three a new dir/sub/c
  git switch -q main
`);
