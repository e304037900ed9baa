import { expect, test } from 'vitest';
import { Random } from '../../../e2e/random/random.ts';
import { cluesOfExpression } from './clues.ts';
import { Query } from './query.ts';

test.each([
  ['function +parse[A-Z]', [['function'], ['parse']]],
  ['TODO|FIX(ME)?', [['TODO', 'FIX']]],
  ['colou?r\\.js', [['colo'], ['r.js']]],
  ['(?:get|set)Name', [['get', 'set'], ['Name']]],
  ['(abc)*de{0,2}', []],
  ['abc|.', []],
  ['[]ab|(]cd', [['cd']]],
  ['(?i)abc', []],
  ['\\x41bc', []],
])('the clues of %s', (source, clues) => {
  expect(cluesOfExpression(source)).toEqual(clues);
});

test('the sieve passes every line that matches, under its right number', () => {
  const ATOMS = [
    ...'aabbskKS .ſKé😀^$]}{',
    'ab',
    'ab',
    'ks',
    '[ab]',
    '[]|]',
    '\\.',
    '\\w',
    '\\b',
    '\\(',
    '{,2}',
  ];
  let sieved = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const random = new Random(seed);
    const repeat = () =>
      random.chance(0.2) ? random.pick(['*', '+', '?', '{0}', '{2}', '{0,1}', '*?']) : '';
    const atom = () => (random.chance(0.1) ? `(${branches()})` : random.pick(ATOMS));
    const sequence = () => random.times(1, 4, () => atom() + repeat()).join('');
    const branches = () => random.times(1, random.pick([1, 2]), sequence).join('|');
    const expression = random.pick([branches(), { all: [branches(), { not: branches() }, branches()] }]);
    const options = {
      kind: random.pick(['perl', 'extended', 'basic', 'fixed']),
      ignoreCase: random.chance(0.5),
    };
    let query: Query;
    try {
      query = new Query([expression, ...random.maybe(0.2, branches())], options);
    } catch {
      continue;
    }
    const word = () => random.pick([...'abskKS .ſKé😀]|(', 'ab', 'ab', 'ks', 'kſ']);
    const lines = random.times(30, 30, () => random.times(1, 8, word).join(''));
    const matches = ([, line]) => query.alternatives.some((it) => it.isIn(line));
    const candidates = [...query.candidatesIn(lines.join('\n') + random.pick(['', '\n']))];
    expect(candidates.filter(matches), `seed ${seed}`).toEqual([...lines.entries()].filter(matches));
    if (candidates.length > 0 && candidates.length < lines.length) sieved++;
  }
  expect(sieved).toBeGreaterThan(60);
});
