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
  for (const { word, operands, line } of commands) {
    if (word === 'start') {
      const step = await startFromWords(repo, operands, listener);
      if (bisection.origin === undefined) return step;
      continue;
    }
    const meaning = bisection.interpret(word);
    const [revision] = operands;
    if (meaning === undefined) throw badLine(line, `'${word}' is not a term of this bisection`);
    if (revision === undefined || operands.length > 1) throw badLine(line, `'${word}' takes one revision`);
    if (meaning.terms) bisection.setTerms(meaning.terms);
    bisection.mark(meaning.verdict, commitOf(repo, revision));
    bisection.log(`git bisect ${word} ${revision}`);
  }
  return advance(bisection, listener);
}

function commandsIn(log: string): { word: string; operands: string[]; line: number }[] {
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
