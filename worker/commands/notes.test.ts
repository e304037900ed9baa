import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openEmpty } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const RUNS = Number(process.env.NOTES_RUNS ?? 3);

const plain = situation(`
  commit one; git tag -m tag v1; git branch side; commit two; commit three
  git switch -q side; commit aside; git switch -q main
`);
const noted = plain.and(
  'git notes add -m b -m z; git notes add -m z -m a HEAD~; git notes --ref=other add -m other',
);
const steps = (text: string) => text.split('; ').map((it) => it.replace(/^\+/, 'notes '));

describe('as in git', () => {
  plain.each(
    [
      "notes; +show; +list HEAD; +remove; +remove --ignore-missing; +add -m ''; +copy v1; +prune; +get-ref",
      "+add -m 'a  ' -m '#b'; +add -m c; +add -f -m c; +append -m d; +append -m ''; +show; log; +add -f -m ''",
      "+append --allow-empty -m ''; +append -m z; +copy HEAD v1; +copy HEAD v1; +copy -f HEAD v1; +list; +list v1",
      '+add -C HEAD:one.txt -m y -F two.txt; +show; +add -f -C HEAD; +add -C none; +add -F none; +add a b; +copy; +none',
      '+--ref=x add -m x; +--ref notes/x show; +--ref x get-ref; log --notes=x; -c core.notesRef=refs/heads/x notes',
    ].map(steps),
  );
  noted.each(
    [
      '+remove HEAD v1 none; +remove HEAD HEAD; +remove HEAD HEAD~; +list',
      `+add -m a ${'1'.repeat(40)}; +add -m b ${'2'.repeat(40)}; +prune -n; +prune -v; +list`,
    ].map(steps),
  );
  noted.each(['+edit; +add; +append; +add -f; +add -c HEAD:one.txt v1'].map(steps), {
    env: { GIT_EDITOR: "sed -i '1s/^/edited/'" },
  });
  noted.each([
    steps(
      'log -1 --notes=*; log -1 --show-notes=*; log -1 --show-notes=other; log -1 --notes=refs/notes/o*; log -1 --notes=none',
    ),
  ]);
  test('with pairs and objects in the input', async () => {
    await noted.agrees(steps('+copy --stdin; +copy -f --stdin'), { stdin: 'HEAD v1\nHEAD~ side more\n' });
    await noted.agrees('notes remove --stdin HEAD', { stdin: 'HEAD~\n' });
  });
});

describe('notes follow a rewrite', () => {
  const AMEND = 'commit --amend -qm changed';
  const folding = (verb: string, mode: string, onto = 'side') =>
    `-c notes.rewriteMode=${mode} -c "sequence.editor=sed -i 2s/^pick/${verb}/" rebase -qi ${onto}`;
  noted.each([AMEND, `-c notes.rewriteRef=refs/heads/main ${AMEND}`]);
  noted
    .and("git config notes.rewriteRef 'refs/notes/*'")
    .each([
      AMEND,
      `${AMEND} --no-post-rewrite`,
      `-c notes.rewrite.amend=false ${AMEND}`,
      'rebase -q side',
      'rebase -q --apply side',
      '-c notes.rewrite.rebase=false rebase -q side',
      ...['concatenate', 'overwrite', 'ignore', 'cat_sort_uniq'].map((mode) => folding('fixup', mode)),
      folding('squash', 'concatenate'),
      ...['fixup', 'squash', 'reword'].map((verb) => folding(verb, 'concatenate', 'v1')),
    ]);
});

describe('a tree that fans out', () => {
  const id = (start: string) => start.padEnd(40, '7');
  // Two notes for each first digit, but for `f`, which has one.
  const starts = '0123456789abcdef'.split('').flatMap((digit) => [`${digit}0`, `${digit}1`]);
  const nearlyFull = plain.and(`git notes add -m note
    for id in ${starts.slice(0, -1).map(id).join(' ')}; do echo HEAD $id; done | git notes copy --stdin
    git notes remove 2>/dev/null`);

  test('spreads, and shrinks again', () =>
    nearlyFull.agrees([
      `notes add -m last ${id('f1')}`,
      'notes add -m head',
      'log -1',
      'ls-tree -r notes/commits',
      `notes remove HEAD ${id('00')} ${id('01')}`,
    ]));

  test('random changes give the commits that git makes', { timeout: 600_000 }, async () => {
    const object = fc.constantFrom('f0', 'f1', 'f2', 'f11', 'e0', 'e1', '00').map(id);
    const step = fc.oneof(
      fc
        .tuple(fc.constantFrom('add', 'add -f', 'append'), fc.constantFrom('a', "' b '", "''"), object)
        .map(([verb, message, on]) => `notes ${verb} -m ${message} ${on}`),
      fc.tuple(object, object).map(([from, to]) => `notes copy ${from} ${to}`),
      object.map((on) => `notes remove ${on}`),
    );
    for (const list of fc.sample(fc.array(step, { minLength: 12, maxLength: 12 }), {
      seed: 15,
      numRuns: RUNS,
    }))
      await nearlyFull.agrees([...list, 'notes list']);
  });
});

test('typed calls, with preview and undo', async () => {
  const git = await openEmpty();
  const repo = await git.init({ dir: '/app' });
  const { commit } = await repo.commit({ message: 'one', allowEmpty: true });
  await repo.preview.note.add({ message: 'unseen' });
  expect(await repo.note.list()).toEqual([]);

  await repo.note.add({ message: 'first  ' });
  await expect(repo.note.add({ message: 'again' })).rejects.toMatchObject({ code: 'already-exists' });
  const { blob } = await repo.note.edit({ onEdit: ({ text }) => text.replace('first', 'second') });
  expect(await repo.note.read()).toEqual({ object: commit.oid, blob, text: 'second\n' });
  expect((await repo.log({ notes: true })).commits[0].note).toBe('second\n');
  expect((await repo.log({ notes: 'other' })).commits[0].note).toBeUndefined();

  expect(await repo.note.delete({ revisions: [] })).toEqual([]);
  expect(await repo.note.delete()).toEqual([{ object: commit.oid, blob }]);
  await expect(repo.note.delete()).rejects.toMatchObject({ code: 'not-found' });
  await repo.undo();
  expect(await repo.note.list()).toEqual([{ object: commit.oid, blob }]);
});
