import { describe, expect, test } from 'vitest';
import { situation, type Side } from '../oracle/oracle.ts';
import { Random } from './random.ts';

const CASES = Number(process.env.RANDOM_CASES ?? 42);
const FIRST = Number(process.env.RANDOM_FIRST ?? 0);
const CASES_PER_STATE = 6;
const FILES = ['a', 'd/b', 'sp ace'];
const LINES = [
  'checkout -p',
  'checkout -p HEAD',
  'checkout -p other',
  'checkout -p other -- d a',
  'restore -p',
  'restore -p --staged',
  'restore -p -s HEAD',
  'restore -p -s other',
  'restore -p -S -s other',
  'restore -p -SW',
];
const KEYS = [...'yyyyynnnadqjJkK?x', '', 'g', 'g2', '1', '9', '/new', '/zzz', 'Y', 'no'];

/** Edits here and there, some close enough to share a hunk. */
function randomEdits(random: Random) {
  return FILES.flatMap((name) => {
    const file = `'${name}'`;
    const line = () => random.pick([1, 2, 3, 5, 6, 9, 12, 13, 20, 22, 28, 30]);
    const edit = () =>
      random.pick([`${line()}d`, `${line()}s/$/ new/`, `${line()}a added`, `${line()}i\\\\`]);
    const change = random.weighted(
      [12, () => `sed -i ${random.times(1, 5, () => `-e '${edit()}'`).join(' ')} ${file}`],
      [1, () => `rm ${file}`],
      [1, () => `printf 'no newline' >>${file}`],
      [0.4, () => `: >${file}`],
      [0.3, () => `printf '\\0' >>${file}`],
      [3, () => ':'],
    );
    return `if [ -f ${file} ]; then ${random.maybe(0.15, `chmod +x ${file};`)} ${change}; else mkdir -p d; seq 3 >${file}; fi`;
  }).join('\n');
}

function randomSituation(random: Random) {
  return situation(`
    mkdir d; seq 30 >a; seq 30 | sed 's/^.[05]$/function &/' >d/b; seq 8 >'sp ace'; save one
    git switch -qc other; ${randomEdits(random)}; save two; git switch -q main
    ${random.chance(0.6) ? `${randomEdits(random)}; git add -A` : ''}
    ${randomEdits(random)}
  `);
}

/** The help is in our own words, so all that is compared of it is where it comes, and which keys it explains. */
function withKeysForHelp(stdout: string) {
  const gitHelp = /y - .*\n(?:. - .*\n)*\? - print help\n/g;
  const ourHelp = /Answer:\n(?: {2}\S {2}.*\n|(?:Move|Take).*:\n)+/g;
  const keys = (help: string, row: RegExp) => `(help for ${help.match(row)?.sort().join('')})\n`;
  return stdout
    .replace(gitHelp, (help) => keys(help, /^[^?](?= - )/gm))
    .replace(ourHelp, (help) => keys(help, /(?<=^ {2})\S/gm));
}

/** Git passes on a warning of git-apply's about modes, which changes nothing. */
function view({ outputs, state }: Side) {
  return {
    outputs: outputs.map((it) => ({
      ...it,
      stdout: withKeysForHelp(it.stdout),
      stderr: it.stderr.replace(/^warning: .* has type .*\n/gm, ''),
    })),
    state,
  };
}

describe('random answers to -p get the same dialogue as from git, and the same result', () => {
  const states = new Map<number, ReturnType<typeof situation>>();
  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const group = Math.floor(seed / CASES_PER_STATE);
    const state = states.get(group) ?? randomSituation(new Random(group));
    states.set(group, state);
    const random = new Random(-seed - 2);
    const line = random.pick(LINES);
    // Once git has offered `s` or `e`, it takes them for hunks that they do not fit, and may die. So they come first.
    const keys = [
      ...random.maybe(0.6, random.pick(['s', 's', 'e'])),
      ...random.times(2, 16, () => random.pick(KEYS)),
    ];
    const options = { stdin: `${keys.join('\n')}\n`, refresh: true };
    test(`${seed}: ${line} < ${keys.join(',')}`, async () => {
      const { git, engine } = await state.compare([line], options);
      expect(view(engine)).toEqual(view(git));
    });
  }
});
