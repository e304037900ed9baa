import { describe, expect, test } from 'vitest';
import { repositoryIn, runEngine } from '../../e2e/oracle/engine.ts';
import { sh } from '../../e2e/oracle/native.ts';
import { smallHistory } from '../../e2e/oracle/small-history.ts';
import { listReflog } from './reflog.ts';

describe('show', () => {
  smallHistory.each([
    'reflog',
    'reflog show --color --decorate topic',
    'reflog heads/main',
    'reflog @{1}',
    'reflog --date=iso stash',
    'reflog main@{2023-11-14.22:19:00}',
    'reflog --all',
    'reflog --format=%gd:%gD:%gn:%gs refs/heads/main',
    'log -g -2 --stat',
    'log -g --grep-reflog=merge',
    'log -g --graph',
    'reflog nope',
  ]);
});

describe('exists', () => {
  smallHistory.each(['reflog exists HEAD', 'reflog exists main', 'reflog exists a..b', 'reflog exists']);
});

describe('expire', () => {
  smallHistory.each([
    'reflog expire --all',
    'reflog expire --expire=1700000300 --verbose main',
    'reflog expire --expire=never --expire-unreachable=now --rewrite --verbose HEAD main',
    'reflog expire --dry-run --verbose --expire=all HEAD',
    'reflog expire --expire=all stash',
    '-c gc.reflogExpire=never -c gc.reflogExpireUnreachable=never reflog expire --all',
    '-c gc.refs/heads/t*.reflogExpire=never reflog expire --all',
    'reflog expire nope main',
    'reflog expire --expire=bad HEAD',
  ]);
  smallHistory
    .and(`rm -f ".git/objects/$(git rev-parse main@{1}:lost.txt | sed 's|..|&/|')"`)
    .each(['reflog expire --stale-fix --expire=never --expire-unreachable=never --verbose main']);

  const linked = smallHistory.and('git worktree add -q ../linked topic; (cd ../linked; commit there)');
  linked.each(['reflog expire --expire=all --all']);

  test('--single-worktree spares the others, as the manual says', async () => {
    const directory = linked.fresh();
    await runEngine(directory, ['reflog', 'expire', '--expire=all', '--all', '--single-worktree']);
    expect(sh(directory, 'git reflog')).toBe('');
    expect(sh(directory, 'git -C ../linked reflog -1 --format=%gs')).toBe('commit: there\n');
  });
});

describe('delete', () => {
  smallHistory.each([
    'reflog delete HEAD@{1}',
    'reflog delete --rewrite --updateref --verbose main@{0} main@{1}',
    'reflog delete --updateref HEAD@{0}',
    'reflog delete main@{2023-11-14.22:19:00}',
    'reflog delete main@{99}',
    'reflog delete --dry-run --verbose main@{0}',
    'reflog delete main nope@{1}',
    'reflog delete',
  ]);

  test('-n changes nothing, as the manual says', async () => {
    const directory = smallHistory.fresh();
    const before = sh(directory, 'git reflog');
    expect(await runEngine(directory, ['reflog', 'delete', '-n', 'HEAD@{0}'])).toMatchObject({ exitCode: 0 });
    expect(sh(directory, 'git reflog')).toBe(before);
  });
});

describe('the typed list', () => {
  test('gives a page of what git shows', () => {
    const directory = smallHistory.fresh();
    const { entries } = listReflog(repositoryIn(directory), { ref: 'main', skip: 1, maxCount: 3 });
    const lines = entries.map(({ selector, after, message }) => `${selector} ${after} ${message}\n`);
    expect(lines.join('')).toBe(sh(directory, "git reflog --skip=1 -3 '--format=%gd %H %gs' main"));
  });

  test('is empty for a ref with no reflog, and refuses an unknown one', () => {
    const repo = repositoryIn(smallHistory.fresh());
    expect(listReflog(repo, { ref: 'v1' }).entries).toEqual([]);
    expect(() => listReflog(repo, { ref: 'nope' })).toThrow("bad revision 'nope'");
  });
});
