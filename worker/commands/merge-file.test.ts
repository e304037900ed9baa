import { expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';

const files = situation(`
  seq 20 >base; sed 's/^[29]$/ours/' base >ours; sed 's/^[29]$/theirs/' base >theirs; chmod +x ours; printf '\\0' >binary
  printf '1\\n}\\n}\\n}\\n}\\n}\\n2\\n' >braces; sed 's/[12]/a/' braces >braces-a; sed 's/[12]/b/' braces >braces-b
`);

files.each([
  'merge-file ours base theirs',
  ['--diff3 -L a -L b', '--zdiff3 --marker-size=3', '--ours', '--theirs', '--union'].map(
    (options) => `merge-file -p ${options} ours base theirs`,
  ),
  ['merge-file ours binary theirs', 'merge-file ours missing theirs', 'merge-file -q ours missing theirs'],
  'merge-file braces-a braces braces-b',
]);

test('random texts merge as in git', () => {
  const random = new Random(1);
  const line = () => random.pick(['a', 'b', 'c', 'd', 'e', '}', '', '<<<<<<< ours']);
  const scripts: string[] = [];
  const steps: string[] = [];
  for (let n = 0; n < 20; n++) {
    const base = random.times(0, 25, line);
    const edited = () => base.flatMap((old) => (random.chance(0.15) ? random.times(0, 2, line) : old));
    for (const [name, lines] of Object.entries({ base, ours: edited(), theirs: edited() }))
      scripts.push(`printf '${lines.join('\\n')}${random.pick(['', '\\n', '\\n'])}' >${name}${n}`);
    steps.push(
      `merge-file ${random.pick(['', '', '--diff3', '--zdiff3', '--union'])} ours${n} base${n} theirs${n}`,
    );
  }
  return situation(scripts.join('\n')).agrees(steps);
});

test('the typed call merges texts, and counts the conflicts', async () => {
  const { repo } = await imported(files.fresh());
  const { bytes, conflicts } = await repo.file.merge({ base: '1\n', ours: '2\n', theirs: '3\n' });
  expect(new TextDecoder().decode(bytes)).toBe('<<<<<<< ours\n2\n=======\n3\n>>>>>>> theirs\n');
  expect(conflicts).toBe(1);
});
