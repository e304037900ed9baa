import { expect, test } from 'vitest';
import { checkLessons } from './checker.ts';
import { asLesson } from './parse.ts';
import { whenSolved } from './rehearsal.ts';

const has = (revision: string) => [{ check: 'exists', revision }];
const turn = { id: 't', when: has('wrong'), hint: 'x', lines: ['git tag wrong'], back: ['git tag -d wrong'] };
const good = {
  id: 'x',
  title: 'x',
  setup: ['git init && git commit --allow-empty -m One'],
  steps: [{ text: 'x' }],
  goal: [{ text: 'x', checks: has('right') }],
  solution: ['git status', 'git branch right main'],
  wrongTurns: [turn],
};
const withTurn = (change: object) => ({ wrongTurns: [{ ...turn, ...change }] });

test('each way in which a lesson cannot be won is named by its field', async () => {
  const cases: [change: object, ...problems: unknown[]][] = [
    [{}],
    [{ setup: ['git swich'] }, expect.stringMatching(/^setup: Set-up line 1 failed/)],
    [{ solution: undefined }, 'solution: is missing, so nothing shows that the lesson can be won'],
    [{ goal: [{ text: 'x', checks: has('main') }] }, 'goal: holds at the start'],
    [{ solution: ['git branch rihgt'] }, 'goal[0].checks[0]: does not hold after the solution'],
    [{ steps: [{ text: 'x', done: has('mian') }] }, 'steps[0].done: is never met by the solution'],
    [{ solution: ['git tag wrong', 'git tag right'] }, 'wrongTurns[0].when: holds after solution[0]'],
    [
      { questions: [{ id: 'q', text: 'x', accept: ['Ada'] }] },
      'questions[0]: the solution never prints the answer',
    ],
    [
      { teammate: { name: 'Ada', pushes: [{ lines: [], message: 'x' }] } },
      'teammate.pushes[0]: the lesson has no remote',
    ],
    [
      { teammate: { name: 'Ada', pushes: [{ afterStep: 1, lines: [], message: 'x' }] } },
      'teammate.pushes[0].afterStep: is not reached before the lesson ends',
    ],
    [withTurn({ lines: ['true'] }), "wrongTurns[0].when[0]: does not hold after the turn's lines"],
    [withTurn({ lines: ['git tag right'] }), 'wrongTurns[0].lines: complete the lesson'],
    [withTurn({ back: ['git tag -d other'] }), 'wrongTurns[0].back[0]: fails'],
    [withTurn({ back: ['true'] }), 'wrongTurns[0].back: wrongTurns[0].when holds after it'],
    [
      withTurn({ back: ['git tag -d wrong', 'git branch -m other'] }),
      'wrongTurns[0].back: goal[0].checks[0] does not hold after it and the rest of the solution',
    ],
    [
      { wrongTurns: [turn, { ...turn, id: 'u' }] },
      'wrongTurns[1]: is hidden by wrongTurns[0], which holds too and comes first',
    ],
  ];
  const found = [];
  for await (const { problems } of checkLessons(cases.map(([change]) => asLesson({ ...good, ...change }))))
    found.push(problems);
  expect(found).toEqual(cases.map(([, ...problems]) => problems));
});

test('the state that the solution reaches can be read', async () => {
  const branches = await whenSolved(asLesson(good), ({ place }) => place.output(['branch']));
  expect(branches).toBe('* main\n  right\n');
});
