import fc from 'fast-check';
import { describe } from 'vitest';
import { eachAgrees } from '../../../e2e/oracle/combining.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';

const four = situation('commit base; git tag base; commit one a; commit two b; commit three a; commit four');

describe('random lists are checked, and their stops shown, as git does', () => {
  const edit = fc.tuple(
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom('d', 's/^pick/drop/', 's/^pick/edit/'),
  );
  const cases = fc.tuple(
    fc.constantFrom('ignore', 'warn', 'error'),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
  );
  for (const [level, edits] of fc.sample(cases, { seed: 15, numRuns: 8 })) {
    const editor = `sed -i '${edits.map((it) => it.join('')).join(';')}'`;
    const settings = ['-c', `rebase.missingCommitsCheck=${level}`, '-c', `sequence.editor=${editor}`];
    eachAgrees(four, [[[...settings, 'rebase', '-qi', 'base'], 'rebase --show-current-patch']]);
  }
});
