import { describe } from 'vitest';
import { situation } from '../../e2e/oracle/oracle.ts';
const s = situation(
  `commit one a b c dir/d; put a x; rm b; put n n; git add n; put u u; put ud/x x; put .gitignore ig; put ig`,
);
describe('smoke', () => {
  s.each([
    'status',
    'status -sb',
    'status --porcelain=2 -b --ignored',
    '-c advice.statusHints=true status',
    'add -v .',
    'add ig',
    'add nope',
    ['add -A', 'commit -qm x'],
    'commit -qam x',
    'commit -q a -m x',
    'commit',
    'commit -q --amend',
    'reset',
    'reset --hard',
    'reset -- n',
    'reset --soft HEAD',
  ]);
});
