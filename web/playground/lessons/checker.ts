// Shows that a lesson can be won, by playing it: its solution, and each wrong turn with its way back.
import type { Git } from '../../client/index.ts';
import type { LessonReport } from '../public-types.ts';
import { openScratchStore } from '../session/setup.ts';
import { messageOf } from '../text.ts';
import type { Attempt } from './attempt.ts';
import { allHold, holds } from './checks/checks.ts';
import type { Check, Lesson, WrongTurn } from './lesson.ts';
import { Rehearsal } from './rehearsal.ts';

/** Checks lessons one after the other, in a store in memory. */
export async function* checkLessons(lessons: readonly Lesson[]): AsyncGenerator<LessonReport> {
  const git = await openScratchStore(undefined);
  try {
    for (const lesson of lessons) yield await play(git, lesson);
  } finally {
    await git.close();
  }
}

async function play(git: Git, lesson: Lesson): Promise<LessonReport> {
  const problems: string[] = [];
  const transcripts: string[] = [];
  let field = 'setup';
  try {
    let rehearsal = await Rehearsal.begin(git, lesson);
    field = 'solution';
    problems.push(...(await solve(rehearsal)));
    transcripts.push(`# solution\n${rehearsal.transcript}`);
    // A wrong turn ends in the solution, and would only repeat its problems.
    const turns = problems.length === 0 ? (lesson.wrongTurns ?? []) : [];
    for (const [at, turn] of turns.entries()) {
      field = `wrongTurns[${at}]`;
      rehearsal = await rehearsal.again();
      problems.push(...(await takeTurn(rehearsal, turn, field)));
      transcripts.push(`# ${field}: ${turn.id}\n${rehearsal.transcript}`);
    }
  } catch (error) {
    const message = messageOf(error);
    problems.push(/^(marks|teammate)\./.test(message) ? message : `${field}: ${message}`);
  }
  return { id: lesson.id, problems, transcript: transcripts.join('\n') };
}

async function solve(rehearsal: Rehearsal): Promise<string[]> {
  const { attempt } = rehearsal;
  const { solution, teammate, questions = [] } = attempt.lesson;
  if (attempt.problem !== undefined) return [`setup: ${attempt.problem}`];
  if (attempt.completed) return ['goal: holds at the start'];
  if (solution === undefined) return ['solution: is missing, so nothing shows that the lesson can be won'];

  const problems: string[] = [];
  const noteWrongTurn = (moment: string): void => {
    if (attempt.wrongTurn) problems.push(`${fieldOf(attempt, attempt.wrongTurn)}.when: holds ${moment}`);
  };
  noteWrongTurn('at the start');
  let unticked = uncheckedSteps(attempt);
  for (const [at, line] of solution.entries()) {
    await rehearsal.run(line);
    noteWrongTurn(`after solution[${at}]`);
    // Reaching the goal ticks every step, whether its checks hold or not.
    unticked = attempt.completed ? await stillUnmet(attempt, unticked) : uncheckedSteps(attempt);
  }
  if (attempt.completed && unticked.length > 0)
    problems.push(`steps[${unticked[0]}].done: is never met by the solution`);
  for (const at of teammate?.pushes.keys() ?? []) {
    const message = attempt.messages[at];
    if (!message) problems.push(`teammate.pushes[${at}].afterStep: is not reached before the lesson ends`);
    else if (message.failure) problems.push(`teammate.pushes[${at}]: ${message.failure}`);
  }
  for (const [at, question] of questions.entries()) {
    if (!attempt.answerTo(question)?.isRight)
      problems.push(`questions[${at}]: the solution never prints the answer`);
  }
  const unmet = await unmetGoal(attempt);
  return [...problems, ...unmet.map((field) => `${field}: does not hold after the solution`)];
}

/** The steps that are not ticked, and that only their checks can tick. */
function uncheckedSteps({ lesson, stepsDone }: Attempt): number[] {
  return lesson.steps.flatMap(({ done, ran }, at) => (at >= stepsDone && done && !ran ? at : []));
}

async function stillUnmet(attempt: Attempt, steps: readonly number[]): Promise<number[]> {
  const subject = attempt.subject();
  const verdicts = await Promise.all(
    steps.map((at) => allHold(attempt.lesson.steps[at]?.done ?? [], subject)),
  );
  return steps.filter((_step, at) => !verdicts[at]);
}

async function takeTurn(rehearsal: Rehearsal, turn: WrongTurn, field: string): Promise<string[]> {
  const { attempt } = rehearsal;
  const { solution = [] } = attempt.lesson;
  const { after = 0, back, finish = solution.slice(after) } = turn;
  for (const line of [...solution.slice(0, after), ...turn.lines]) await rehearsal.run(line);
  if (attempt.completed) return [`${field}.lines: complete the lesson`];
  if (attempt.wrongTurn !== turn) {
    const unmet = await unmetIn(attempt, `${field}.when`, turn.when);
    if (unmet.length > 0) return unmet.map((check) => `${check}: does not hold after the turn's lines`);
    return [`${field}: is hidden by ${fieldOf(attempt, attempt.wrongTurn)}, which holds too and comes first`];
  }
  // Starting again leads to where the solution has been shown to work.
  if (back === undefined) return [];

  for (const [at, line] of back.entries()) {
    if ((await rehearsal.run(line)) !== 0) return [`${field}.back[${at}]: fails`];
  }
  await attempt.untickUndoneSteps();
  await attempt.assess();
  if (attempt.wrongTurn) return [`${field}.back: ${fieldOf(attempt, attempt.wrongTurn)}.when holds after it`];
  for (const line of finish) await rehearsal.run(line);
  const rest = turn.finish ? '`finish`' : 'the rest of the solution';
  return (await unmetGoal(attempt)).map(
    (check) => `${field}.back: ${check} does not hold after it and ${rest}`,
  );
}

function fieldOf({ lesson }: Attempt, turn: WrongTurn | undefined): string {
  return `wrongTurns[${lesson.wrongTurns?.findIndex((it) => it === turn)}]`;
}

async function unmetGoal(attempt: Attempt): Promise<string[]> {
  if (attempt.aims.every(Boolean)) return [];
  const parts = attempt.lesson.goal.map(({ checks }, at) => unmetIn(attempt, `goal[${at}].checks`, checks));
  return (await Promise.all(parts)).flat();
}

/** The fields of the checks that do not hold. */
async function unmetIn(attempt: Attempt, field: string, checks: readonly Check[]): Promise<string[]> {
  const subject = attempt.subject();
  const verdicts = await Promise.all(checks.map((check) => holds(check, subject)));
  return verdicts.flatMap((isMet, at) => (isMet ? [] : `${field}[${at}]`));
}
