import { describe } from 'vitest';
import { behind, cloned, published } from '../../e2e/remotes.ts';

describe('pull', () => {
  cloned.each(['pull', 'pull --rebase', ['$ commit mine', 'pull --rebase', 'pull --ff-only']]);
  behind.each([
    'pull',
    'pull -q --no-ff',
    'pull --rebase',
    'pull origin main:main',
    'pull --squash',
    'pull origin fresh/start',
    'pull --dry-run -n --no-tags',
    ['$ put a edited', 'pull'],
    ['$ put dir/b edited', 'pull --rebase', 'pull --rebase --autostash'],
  ]);
  behind
    .and('commit mine')
    .each([
      'pull',
      'pull --ff-only',
      'pull --no-rebase',
      'pull --rebase',
      '-c pull.rebase=merges pull',
      '-c pull.ff=only pull --no-rebase --no-stat',
      'pull --rebase origin main topic',
      'pull --no-rebase --no-commit ../seed topic',
      'pull --rebase=maybe',
    ]);
  behind
    .and('commit mine a')
    .each([['pull --no-rebase', 'pull'], 'pull --rebase', 'pull --no-rebase -X theirs'], {
      ignore: /todo.backup$/,
    });
  behind.and('git switch -q topic; commit mine').each(['pull --rebase']);
  published.each(['pull ../origin.git', 'pull --set-upstream ../origin.git main']);
  published.each(['pull ../origin.git main:main'], { ignore: /logs\// });
  behind.each(
    [
      ['$ git switch -qc own', 'pull'],
      ['$ git switch -qd', 'pull'],
      ['$ git config branch.main.merge refs/heads/gone', 'pull'],
      'pull origin none',
    ],
    { ownWords: ['stderr'], ignore: /FETCH_HEAD/ },
  );
});
