import { refusal, type GitError } from '../../primitives/errors.ts';
import { splitWords } from '../../primitives/shell-words.ts';
import type { Repository } from '../../repository/repository.ts';
import { commitOf, resetBisect } from '../bisect.ts';
import { advance, type BisectListener } from './advance.ts';
import type { BisectStep } from './plan-step.ts';
import { startFromWords } from './start.ts';
import { Bisection } from './state.ts';

export interface BisectReplayOptions {
  /** The log of a bisection, perhaps with mistaken lines taken out. */
  readonly log: string;
}

/** A command in a log, with the number of its line. */
interface Logged {
  readonly word: string;
  readonly operands: readonly string[];
  readonly line: number;
}

/** All other lines of a log are comments. */
const COMMAND = /^\s*git[ -]bisect[ \t]+(\S+)(.*)$/;

/** Ends any bisection that is under way, and repeats the one in a log. */
export async function replayBisect(
  repo: Repository,
  { log }: BisectReplayOptions,
  listener: BisectListener = {},
): Promise<BisectStep> {
  const commands = commandsIn(log);
  if (commands[0]?.word !== 'start')
    throw refusal('invalid-argument', 'the log does not begin with "git bisect start"');
  await resetBisect(repo, {}, listener);
  const bisection = new Bisection(repo);
  for (const { start, marks } of roundsOf(commands)) {
    const step = await startFromWords(repo, start.operands, listener);
    if (bisection.origin === undefined) return step;
    bisection.logTogether(() => marks.forEach((mark) => repeatMark(repo, bisection, mark)));
  }
  return advance(bisection, listener);
}

/** Each `start`, with the commands that follow it. */
function roundsOf(commands: readonly Logged[]): { start: Logged; marks: Logged[] }[] {
  const rounds: { start: Logged; marks: Logged[] }[] = [];
  for (const command of commands) {
    if (command.word === 'start') rounds.push({ start: command, marks: [] });
    else rounds.at(-1)?.marks.push(command);
  }
  return rounds;
}

function repeatMark(repo: Repository, bisection: Bisection, { word, operands, line }: Logged): void {
  const meaning = bisection.interpret(word);
  const [revision] = operands;
  if (meaning === undefined) throw badLine(line, `'${word}' is not a term of this bisection`);
  if (revision === undefined || operands.length > 1) throw badLine(line, `'${word}' takes one revision`);
  if (meaning.terms) bisection.setTerms(meaning.terms);
  bisection.mark(meaning.verdict, commitOf(repo, revision));
  bisection.log(`git bisect ${word} ${revision}`);
}

function commandsIn(log: string): Logged[] {
  return log.split(/\r?\n/).flatMap((text, at) => {
    const [, word, rest = ''] = COMMAND.exec(text) ?? [];
    if (word === undefined) return [];
    const operands = splitWords(rest);
    if (operands === undefined) throw badLine(at + 1, 'a quote is not closed');
    return { word, operands, line: at + 1 };
  });
}

function badLine(line: number, problem: string): GitError {
  return refusal('invalid-argument', `line ${line} of the log: ${problem}`);
}
