import { expect, test } from 'vitest';
import { comparable, situation, type Comparison, type Side, type Situation, type Step } from './oracle.ts';

/** `main` and `topic` both change `a`, in m1 and t2. `side` only adds files. HEAD is on `main`. */
export const diverged = situation(`
  commit base a b dir/c
  git switch -qc topic; commit t1; commit t2 a; commit t3
  git switch -qc side main; commit s1; commit s2 dir/s2.txt
  git switch -q main; commit m1 a
`);

/** Git's paragraphs of advice that have no `hint:` before them. Ours are hints, in our own words. */
const ADVICE = [
  /^If you wish to commit it anyway[^]*?--skip'\n/m,
  /^You asked to amend the most recent commit[^]*?HEAD\^"\.\n/m,
  /^You can amend the commit now[^]*?--continue\n/m,
  /^(You can fix the problem|Commit or stash your changes), and then run[^]*?--continue\n\n\n/m,
  /^To avoid this message, use "drop"[^]*?error\.\n\n/m,
  /^You can fix this with 'git rebase --edit-todo'.*\n.*\n/m,
  /^You can run "git stash pop" or.*\n/m,
  /^Resolve all conflicts manually[^]*?--abort"\.\n/m,
  /^If these changes are meant to be squashed[^]*?--continue\n\n/m,
  /^error: could not open '.*author-script'.*\n/m,
  /(?<=error: )\n(?=You have uncommitted)|(?<=in your working tree\.) Please, commit them\n.*/g,
  /(?<=already a rebase-\w+ directory), and\n[^]*valuable there\.\n/,
  /^So we cannot be sure the first .*\nWe continue anyway\.\n/m,
  /(?<=^The merge base \w+ is .*\n)(This means|The property) .*\n/m,
  /^git bisect cannot work properly.*\nMaybe you mistook .*\n/m,
  /^Maybe you started with bad path.*\n/m,
];

/** The guide below a to-do list is in our own words too. */
function withoutGuide(path: string, text: string) {
  return /git-rebase-todo/.test(path) ? text.replace(/^#\n[^]*/m, '') : text;
}

/** What must be the same after a merge, a pick, a rebase or a bisection. */
export function viewOf({ outputs, state }: Side, ownWords?: Comparison['ownWords']) {
  const plain = (text: string) => ADVICE.reduce((left, advice) => left.replace(advice, ''), text);
  return {
    outputs: outputs.map((output) => {
      // A hint may follow a count of steps, which ends in a carriage return.
      const stderr = plain(output.stderr).replace(/\rhint:.*\n/g, '\r');
      return comparable({ ...output, stdout: plain(output.stdout), stderr }, ownWords);
    }),
    state: Object.fromEntries(Object.entries(state).map(([path, text]) => [path, withoutGuide(path, text)])),
  };
}

/** Like `Situation.each`, with git's advice left out. */
export function eachAgrees(from: Situation, cases: (string | Step[])[], options: Comparison = {}) {
  for (const steps of cases.map((it) => (typeof it === 'string' ? [it] : it))) {
    test(steps.join(' ; '), async () => {
      const { git, engine } = await from.compare(steps, options);
      expect(viewOf(engine, options.ownWords)).toEqual(viewOf(git, options.ownWords));
    });
  }
}
