import { expect, onTestFinished, test } from 'vitest';
import { imported } from '../../../e2e/oracle/imported.ts';
import { runGit, sh } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { Session } from '../session/session.ts';
import { Actions } from '../work/actions.ts';
import { discard, takeSide, unstage } from './file-actions.ts';
import { groupsOf } from './groups.ts';

const STATE = [
  'ls-files --stage',
  'status --porcelain -uall',
  'diff --full-index --ours',
  'rev-parse -q --verify MERGE_HEAD',
];

const merging = situation(`
  seq 20 > moved; seq 30 60 > lost; put edited old; put gone old; put .gitignore '*.log'; save base
  git switch -qc topic; git mv moved theirs-name; git rm -q lost; put both theirs; put clean new; put place/inner x; save topic
  git switch -q main; git mv moved our-name; git mv lost found; put both ours; put place file; save main
  git merge topic || true
  put edited new; rm gone; put fresh/deep/file x; put kept.log x
`);

async function opened(top: string) {
  const { git, repo, run, read } = await imported(top);
  const session = new Session(git, '/app');
  onTestFinished(() => session.close());
  await session.refresh();
  const actions = new Actions({ session, repo, stage: undefined, asksForIdentity: false, onConflicts() {} });
  const state = () => Promise.all(STATE.map(async (line) => (await run(line)).stdout));
  return {
    session,
    read,
    groups: () => groupsOf(session.snapshot.status),
    /** The action must do what the script does with native git, in one step of the undo history. */
    async agrees(action, script: string) {
      const steps = session.snapshot.past.length;
      expect(await actions.run({ ...action, confirm: undefined })).toMatchObject({ ended: 'done' });
      sh(top, script);
      expect(await state()).toEqual(STATE.map((line) => runGit(top, line.split(' ')).stdout));
      expect(session.snapshot.past).toHaveLength(steps + 1);
    },
  };
}

test('discarding and unstaging all leave conflicts, the merge and ignored files alone', async () => {
  const { session, groups, agrees, read } = await opened(merging.and('git rm -q place~HEAD').fresh());
  await agrees(discard(session, groups().unstaged, true), 'git restore edited gone; rm -r fresh');
  await agrees(unstage(session, groups().staged, true), 'git reset -q -- clean place');
  expect(await read('kept.log')).toBe('x\n');
});

test('a rename is unstaged whole, and so is a file before the first commit', async () => {
  const renamed = await opened(situation('commit one a; git mv a b; put c x; git add c').fresh());
  await renamed.agrees(unstage(renamed.session, renamed.groups().staged.slice(0, 1)), 'git reset -q -- a b');
  const unborn = await opened(situation('put a x; git add a; put a y').fresh());
  await unborn.agrees(unstage(unborn.session, unborn.groups().staged, true), 'git rm -qf --cached a');
});

test.each([
  ['ours', 2],
  ['theirs', 3],
] as const)('every kind of conflict is settled by taking %s', async (side, stage) => {
  const { session, agrees } = await opened(merging.fresh());
  const { conflicts } = session.snapshot.status;
  expect(new Set(conflicts.map(({ kind }) => kind)).size).toBe(5);
  for (const conflict of conflicts) {
    const script = `p='${conflict.path}'
      if git rev-parse -q --verify ":${stage}:$p"; then git show ":${stage}:$p" > "$p"; else rm -f "$p"; fi; git add "$p"`;
    await agrees(takeSide(conflict, side), script);
  }
  expect(session.snapshot.status.conflicts).toEqual([]);
});
