import { markBisect, nextBisect, resetBisect } from '../../commands/bisect.ts';
import { replayBisect } from '../../commands/bisect/replay.ts';
import { startFromWords, unknownStartOption } from '../../commands/bisect/start.ts';
import { Bisection, isBuiltInTerm } from '../../commands/bisect/state.ts';
import { refusal, usageError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { readText } from '../../storage/files.ts';
import type { Cli } from '../cli.ts';
import { wrongOperands } from '../misuse.ts';
import { runOther } from '../output/combining.ts';
import { defineCommand, flag, synonym, text, type Command } from '../table.ts';
import { EXIT_CODES, reporter } from './bisect/report.ts';
import { runBisect } from './bisect/run.ts';

/** For a subcommand whose words belong to another program. */
const handsOn = { options: {}, optionsFirst: true, unknownOption: () => undefined } as const;

const start = defineCommand({
  summary: 'Begin a search, in the place of any that is under way.',
  usage: ['[<options>] [<bad> [<good>...]] [--] [<path>...]'],
  options: {
    termNew: text('<term>', 'The word for the state after the change.', { noNegation: true }),
    termOld: text('<term>', 'The word for the state before the change.', { noNegation: true }),
    termBad: synonym(['--term-new={}'], 'The word for bad.', { value: '<term>', noNegation: true }),
    termGood: synonym(['--term-old={}'], 'The word for good.', { value: '<term>', noNegation: true }),
    noCheckout: flag('Move `BISECT_HEAD`, and leave HEAD and the files alone.', { noNegation: true }),
    firstParent: flag('Follow only the first parent of each merge.', { noNegation: true }),
  },
  completes: ['revision'],
  noAbbreviations: true,
  unknownOption: unknownStartOption,
  async run(_line, cli) {
    return EXIT_CODES[(await startFromWords(cli.repo, cli.argv.slice(1), reporter(cli))).status];
  },
});

function marking(word: string, summary: string, usage: string): Command {
  return defineCommand({
    summary,
    usage: [usage],
    options: {},
    completes: ['revision'],
    run: ({ operands }, cli) => mark(cli, word, operands),
  });
}

async function mark(cli: Cli, word: string, operands: readonly string[]): Promise<number> {
  const bisection = new Bisection(cli.repo);
  const meaning = bisection.interpret(word);
  if (meaning === undefined) {
    if (!isBuiltInTerm(word)) throw usageError('unknown-command', `unknown subcommand: \`${word}'`);
    const { bad, good } = bisection.terms;
    throw refusal('invalid-argument', `Invalid command: you're currently in a ${bad}/${good} bisect`);
  }
  const options = { verdict: meaning.verdict, revisions: operands.length > 0 ? operands : undefined };
  return EXIT_CODES[(await markBisect(cli.repo, options, reporter(cli), meaning.terms)).status];
}

const terms = defineCommand({
  summary: 'Show the words for the two states.',
  usage: ['[--term-old | --term-new]'],
  options: {
    termOld: flag('Only the word for the state before the change.'),
    termNew: flag('Only the word for the state after the change.'),
    termGood: synonym(['--term-old'], 'Only the word for good.'),
    termBad: synonym(['--term-new'], 'Only the word for bad.'),
  },
  run({ options, operands }, cli) {
    if (operands.length > 0 || (options.termOld && options.termNew)) throw wrongOperands();
    const chosen = new Bisection(cli.repo).chosenTerms;
    if (chosen === undefined) throw refusal('no-operation-in-progress', 'no terms defined');
    if (options.termOld) return cli.out(chosen.good);
    if (options.termNew) return cli.out(chosen.bad);
    cli.out(`Your current terms are ${chosen.good} for the old state\nand ${chosen.bad} for the new state.`);
  },
});

const next = defineCommand({
  summary: 'Check out the commit that the marks call for.',
  usage: [''],
  options: {},
  async run({ operands }, cli) {
    if (operands.length > 0) throw wrongOperands();
    return EXIT_CODES[(await nextBisect(cli.repo, reporter(cli))).status];
  },
});

const reset = defineCommand({
  summary: 'End the search, and go back to where it began.',
  usage: ['[<commit>]'],
  options: {},
  completes: ['revision'],
  async run({ operands: [target, ...others] }, cli) {
    if (others.length > 0) throw wrongOperands();
    const { wasBisecting } = await resetBisect(cli.repo, { target }, reporter(cli));
    if (!wasBisecting && target === undefined) cli.out('We are not bisecting.');
  },
});

const log = defineCommand({
  summary: 'Show what has been marked, in the form that `replay` reads.',
  usage: [''],
  options: {},
  run(_line, cli) {
    const logged = new Bisection(cli.repo).files.read('BISECT_LOG');
    if (!logged) throw refusal('no-operation-in-progress', 'We are not bisecting.');
    cli.write(logged);
  },
});

const replay = defineCommand({
  summary: 'Repeat the search in a log.',
  usage: ['<file>'],
  options: {},
  completes: ['path'],
  async run({ operands: [file, ...others] }, cli) {
    const { repo, invocation } = cli;
    if (file === undefined || others.length > 0) throw refusal('invalid-argument', 'no logfile given');
    const logged = readText(repo.volume, resolvePath(invocation.cwd, file));
    if (!logged) throw refusal('not-found', `cannot read file '${file}' for replaying`);
    if (new Bisection(repo).origin === undefined) cli.out('We are not bisecting.');
    return EXIT_CODES[(await replayBisect(repo, { log: logged }, reporter(cli))).status];
  },
});

const run = defineCommand({
  summary: 'Let a program judge each commit: 0 is good, 125 skips, and any other code below 128 is bad.',
  usage: ['<program> [<argument>...]'],
  ...handsOn,
  run: (_line, cli) => runBisect(cli, cli.argv.slice(1)),
});

const visualize = defineCommand({
  summary: 'List the commits that are still suspected.',
  usage: ['[<log-options>]'],
  ...handsOn,
  run(_line, cli) {
    const { marks, paths } = new Bisection(cli.repo);
    if (marks.bad === undefined || marks.good.length === 0)
      throw refusal('no-operation-in-progress', 'this needs a good and a bad commit', { stderr: '' });
    const range = [marks.bad, ...marks.good.map((commit) => `^${commit}`)];
    const fromTop = paths.map((path) => (path.startsWith(':') ? path : `:/${path}`));
    return runOther(cli, 'log', [...cli.argv.slice(1), ...range, '--', ...fromTop]);
  },
});

export const command = defineCommand({
  summary: 'Find the commit that brought a change, by halving history.',
  usage: [
    'start [<options>] [<bad> [<good>...]] [--] [<path>...]',
    '(bad | new | <term-new>) [<revision>]',
    '(good | old | <term-old>) [<revision>...]',
    'skip [(<revision> | <range>)...]',
    'run <program> [<argument>...]',
    'reset [<commit>]',
    '(log | replay <file> | terms | next | visualize)',
  ],
  options: {},
  subcommandFirst: true,
  subcommands: {
    start,
    bad: marking('bad', 'Mark a commit as having the fault.', '[<revision>]'),
    good: marking('good', 'Mark commits as free of the fault.', '[<revision>...]'),
    new: marking('new', 'Mark a commit as being after the change.', '[<revision>]'),
    old: marking('old', 'Mark commits as being before the change.', '[<revision>...]'),
    skip: marking('skip', 'Mark commits that cannot be tested.', '[(<revision> | <range>)...]'),
    terms,
    next,
    reset,
    log,
    replay,
    run,
    visualize,
    view: visualize,
  },
  run({ operands: [word, ...revisions] }, cli) {
    if (word === undefined) throw wrongOperands();
    return mark(cli, word, revisions);
  },
});
