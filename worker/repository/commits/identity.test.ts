import { describe, expect, test } from 'vitest';
import { runEngine } from '../../../e2e/oracle/engine.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';

const project = situation('commit one');
const nobody = { GIT_COMMITTER_NAME: undefined, GIT_COMMITTER_EMAIL: undefined };

describe('identities', () => {
  test.each([
    { GIT_COMMITTER_NAME: ' "A\nobject <x> B." ', GIT_COMMITTER_EMAIL: '<a\n@b>' },
    { GIT_COMMITTER_NAME: '<.>' },
    { GIT_COMMITTER_EMAIL: '' },
    { GIT_COMMITTER_DATE: 'nonsense' },
  ])('%j is tidied or refused as in git', (env) => project.agrees('tag --create-reflog -m x v1', { env }));

  project.each(
    [
      [
        '-c user.name=U -c user.email=u@b tag -m x a',
        '-c user.name=U -c committer.name=C -c author.name=A tag -m x b',
      ],
    ],
    { env: { ...nobody, EMAIL: 'fallback@example.com' } },
  );

  test('one that is missing is never guessed, but a branch can be made without', async () => {
    const repo = project.fresh();
    expect((await runEngine(repo, ['tag', '-m', 'x', 'v1'], { env: nobody })).stderr).toContain(
      'Committer identity unknown',
    );
    expect((await runEngine(repo, ['branch', 'new'], { env: nobody })).exitCode).toBe(0);
  });
});
