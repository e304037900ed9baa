import { describe, expect, test } from 'vitest';
import { repositoryIn } from '../../e2e/oracle/engine.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { switchTo } from '../commands/switch.ts';
import { planMergingSwitch } from './plan-merging-switch.ts';

const base = situation(`
  seq 9 >text; seq 11 29 >old-name; printf '\\0a' >binary; commit one deleted changed same mode
  git switch -qc topic
  sed -i '1s/.*/one/; 2s/.*/two/' text; git mv old-name new-name; git rm -q deleted; printf '\\0b' >binary; chmod +x mode
  commit two changed added; git switch -q main
`);

describe('switching with -m', () => {
  const edits = [
    'sed -i s/9/nine/ text; sed -i s/29/x/ old-name; put same edited; put mode edited',
    'put deleted mine; rm changed',
    `printf '\\0c' >binary`,
    'rm old-name; put text x',
    'put text x; git show topic:changed >changed; rm deleted',
    'put text x; rm same',
    'put text x; put added untracked',
    'put text x; rm same; put same/inner x',
    'put text x; rm deleted; put deleted/inner x',
    'put text x; put same staged; put new staged; git add same new',
    'put text x; put new intended; git add -N new',
    'put same staged; git add same',
    'rm changed; ln -s text changed',
    'put text x; git update-index --assume-unchanged same; put same unwatched',
    'put .gitattributes "text conflict-marker-size=10 eol=crlf"; put text x',
    'put .gitattributes "text merge=union"; put text x',
  ];
  base.each(edits.map((edit) => [`$ ${edit}`, 'switch -m topic']));

  base
    .and(`sed -i '1s/.*/one/; 2s/.*/deux/' text`)
    .each([
      'switch --conflict=merge topic',
      'switch --conflict=diff3 topic',
      'checkout --conflict=zdiff3 topic',
      '-c merge.conflictStyle=diff3 checkout -qm topic',
      ['checkout --detach', 'checkout --conflict=diff3 -b new topic^0'],
      'switch -m --orphan new',
      'checkout -m --orphan new topic',
      ['switch -m topic', 'switch -m main', 'checkout --theirs text'],
    ]);
});

test('the typed call names the conflicts', async () => {
  const repo = repositoryIn(base.and('put text mine; put same edited').fresh());
  expect(await switchTo(repo, { branch: 'topic', localChanges: 'merge' })).toMatchObject({
    conflicts: ['text'],
    carried: [{ path: 'same' }, { path: 'text' }],
  });
});

test('planning leaves the index and the objects as they are, and says nothing yet', async () => {
  const repo = repositoryIn(base.and(`put text mine; rm same; printf '\\0c' >binary`).fresh());
  const heard = [];
  repo.invocation.warn = (what) => heard.push(what);
  const index = repo.readIndex();
  const before = [...index.entries];
  const stored = repo.objects.withPrefix('');
  const ends = {
    from: { branch: 'main', commit: repo.refs.resolve('HEAD') },
    source: repo.refs.resolve('refs/heads/topic'),
    name: 'topic',
  };
  const plan = await planMergingSwitch(repo, index, ends, {});
  expect(index.entries).toEqual(before);
  expect(repo.objects.withPrefix('')).toEqual(stored);
  expect(heard).toEqual([]);
  expect(plan.remarks).toHaveLength(1);
});
