import fc from 'fast-check';
import { runGit, temporaryDirectory } from './native.ts';

/** For each commit, oldest first, the numbers of its parents. It has octopus merges, roots and criss-crosses. */
export type Shape = readonly (readonly number[])[];

const stepsBack = fc.oneof(
  { weight: 5, arbitrary: fc.uniqueArray(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 2 }) },
  { weight: 2, arbitrary: fc.uniqueArray(fc.integer({ min: 1, max: 12 }), { maxLength: 5 }) },
);

export const shapes: fc.Arbitrary<Shape> = fc
  .array(stepsBack, { minLength: 1, maxLength: 40, size: 'max' })
  .map((commits) => commits.map((steps, n) => steps.map((step) => n - step).filter((parent) => parent >= 0)));

/** A bare repository of empty commits. Commit n has the subject `cn` and the branch `cn`. HEAD is at the last. */
export function shapedHistory(shape: Shape, timeOf = (n: number) => n): string {
  const commits = shape.map((parents, n) => {
    const links = parents.map((parent, at) => `${at === 0 ? 'from' : 'merge'} :${parent + 1}\n`);
    const committer = `committer A <a@example.com> ${1700000000 + timeOf(n)} +0000`;
    return `commit refs/heads/c${n}\nmark :${n + 1}\n${committer}\ndata <<END\nc${n}\nEND\n${links.join('')}`;
  });
  const directory = temporaryDirectory();
  runGit(directory, ['init', '-q', '--bare', `--initial-branch=c${shape.length - 1}`]);
  const { stderr } = runGit(directory, ['fast-import', '--quiet'], { stdin: commits.join('') });
  if (stderr !== '') throw new Error(stderr);
  return directory;
}
