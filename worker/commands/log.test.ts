import { describe, expect, test, vi } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { smallHistory } from '../../e2e/oracle/small-history.ts';
import { describe as describeRevision } from './describe.ts';
import { log, type LogOptions } from './log.ts';

// e2e/random/history.test.ts covers the graph, ordering and the simplification of history.

describe('placeholders', () => {
  const formats = [
    '%H %h %T %t %P %p %m',
    '%an %aN %ae %aE %al %aL %cn',
    '%ad|%aD|%at|%ai|%aI|%as|%cd',
    '%d|%D|%s|%f|%b|%B|%e|%N',
    '%+b%-b% s%%%x41%xff%z%',
    '%C(auto)%h%d %s%Creset %C(bold blue)x%C(always,red)',
    '%<(10)%s|%>(20)%an|%><(12)%h|%<|(60)%C(red)%an|',
    '%<(10,trunc)%s|%<(9,ltrunc)%s|%<(11,mtrunc)%s|%>>(4)%h',
    '%w(30,2,4)%B%w(0,2,4)%s%n%b%w()end',
    '%(trailers:key=Reviewed-by,valueonly) %(describe:tags,abbrev=4) %G?',
    '%C(nope)',
  ];
  smallHistory.each(formats.map((format) => `log --color '--format=${format}'`));
});

describe('log', () => {
  smallHistory.each([
    'log',
    'log --decorate=full --oneline --all',
    'log --oneline --decorate --decorate-refs-exclude=refs/tags',
    'log --pretty=fuller --no-mailmap --date=short',
    'log --pretty=raw',
    'log --pretty=email --stat',
    'log --pretty=reference',
    'log --pretty=format:%s -p',
    'log -z --name-only',
    '-c pretty.mine=%h:%s log --pretty=mine',
    'log --children --source --all --oneline',
    'log --log-size --show-linear-break',
    'log --grep=body --grep=item --all-match',
    "log -i -E --invert-grep '--grep=SAME|1' --oneline",
    'log --author=Proper --oneline',
    'log --oneline --cherry-pick --left-right HEAD~2...topic',
    'log --oneline --cherry HEAD~2...topic',
    'log --no-walk --oneline v1 topic HEAD',
    'log --oneline --branches --not --tags',
    'log --oneline --exclude=refs/stash --all',
    'log --oneline --reflog',
    'log --follow --stat g',
    'log --oneline -1 -Suno',
    'log --full-diff --stat -- f',
    'log -L:b:g -L1,1:t1.txt',
    'log --pretty=bad',
    'log --follow',
    'log nope',
    'log nope --',
    'log --bogus',
    'log --graph --reverse',
    'log 1111111111111111111111111111111111111111',
  ]);
  smallHistory.each(['log --oneline --ignore-missing --stdin'], { stdin: 'topic\nnope\n^v1\n' });
  smallHistory.each(['log --graph --color --decorate --all'], { ownGraph: true });
  smallHistory.each(['log -p --graph'], { ownGraph: true });
  // A line and a simple merge are drawn as git draws them.
  smallHistory.each(['log --graph -p topic', 'log --graph --oneline']);
  smallHistory
    .and(
      'git commit -q --allow-empty -m long --author="A name that fills half of a line <an.address.that.fills.the.rest@example.com>"',
    )
    .each(['log -1 --pretty=email']);
  situation().each(['log', 'log --all']);
  smallHistory
    .and('git clone -q --depth 2 "file://$PWD" ../shallow')
    .each(['log --decorate --stat'], { cwd: '../shallow' });
});

describe('show', () => {
  smallHistory.each([
    'show',
    'show v1',
    'show --oneline -s v1',
    'show -s HEAD: HEAD:g HEAD~ v1',
    'show -s topic..HEAD',
    'show HEAD:nope',
  ]);
});

describe('rev-list', () => {
  smallHistory.each([
    'rev-list',
    'rev-list --count --cherry-mark --left-right HEAD~2...topic',
    'rev-list --parents --boundary --timestamp topic..HEAD',
    'rev-list --oneline HEAD',
    'rev-list --format=%s --no-commit-header HEAD',
    'rev-list --header -2 HEAD',
    'rev-list --objects --all',
    'rev-list --objects-edge topic..HEAD',
  ]);
  smallHistory.each(['rev-list --graph --pretty HEAD'], { ownGraph: true });
});

describe('shortlog', () => {
  smallHistory.each([
    'shortlog -w30,2,4 HEAD',
    'shortlog -sne --all',
    'shortlog --group=trailer:reviewed-by --group=committer --format=%h HEAD',
  ]);
  smallHistory.each(['shortlog -e'], {
    stdin:
      'commit 1\nAuthor: A <author@example.com>\n\n    One\n\ncommit 2\nAuthor: B <b@example.com>\n\n    Two\n',
  });
});

describe('describe', () => {
  smallHistory.each([
    'describe --dirty',
    'describe --long v1',
    'describe light',
    'describe --all HEAD~',
    'describe --exact-match',
    'describe --always --match=x',
    'describe --contains light v1',
    'describe HEAD:g',
    'describe nope',
  ]);

  test('the typed call gives the ref and the distance', () => {
    const outcome = describeRevision(repositoryIn(smallHistory.fresh()), { revision: 'topic', abbrev: 0 });
    expect(outcome).toEqual({ text: 'v1', ref: 'refs/tags/v1', distance: 2 });
  });
});

describe('the typed log', () => {
  test.each<[LogOptions, string]>([
    [{}, ''],
    [{ all: true, reflog: true, order: 'date' }, '--all --reflog --date-order'],
    [{ revisions: ['v1..topic', 'main~2'], order: 'topological' }, '--topo-order v1..topic main~2'],
    [{ paths: ['g'], follow: true }, '--follow g'],
    [{ merges: false, message: 'SAME', firstParent: true }, '--no-merges -i --grep=SAME --first-parent'],
    [{ author: 'jo', skip: 0 }, '--author=Jo'],
  ])('%j gives what git does', async (options, words) => {
    const directory = smallHistory.fresh();
    const lines = (await log(repositoryIn(directory), options)).commits.map(
      ({ oid, parents, author, subject }) => `${oid} ${parents.join(' ')} ${author.name} ${subject}\n`,
    );
    expect(lines.join('')).toBe(sh(directory, `git log '--format=%H %P %aN %s' ${words}`));
  });

  test('pages add up to the whole', async () => {
    const repo = repositoryIn(smallHistory.fresh());
    const first = await log(repo, { maxCount: 5 });
    const last = await log(repo, { maxCount: 5, skip: first.next });
    expect([first.next, last.next]).toEqual([5, undefined]);
    expect([...first.commits, ...last.commits]).toEqual((await log(repo)).commits);
    expect(first.commits[0]?.refs).toEqual(['HEAD', 'refs/heads/main']);
  });

  test('a branch with no commit has an empty log, and an unknown one is refused', async () => {
    const repo = repositoryIn(situation().fresh());
    expect(await log(repo)).toEqual({ commits: [], next: undefined });
    await expect(log(repo, { revisions: ['nope'] })).rejects.toThrow("bad revision 'nope'");
  });

  test('the first page reads no more commits than it has, and the next', async () => {
    const directory = situation().fresh();
    const commit = (n: number) =>
      `commit refs/heads/main\ncommitter A <a@example.com> ${1700000000 + n} +0000\ndata 0\n`;
    runGit(directory, ['fast-import', '--quiet'], {
      stdin: Array.from({ length: 500 }, (_, n) => commit(n)).join(''),
    });
    const repo = repositoryIn(directory);
    const reads = vi.spyOn(repo.objects, 'readCommit');
    expect((await log(repo, { maxCount: 20 })).commits).toHaveLength(20);
    expect(reads.mock.calls.length).toBeLessThanOrEqual(22);
  });
});
