// The mistakes that a schema cannot see: one part of a lesson names another that is not there.
import { checksIn } from './checks/checks.ts';
import { MARK } from './checks/subject.ts';
import type { Check, Lesson } from './lesson.ts';
import { revisionsIn } from './placeholders.ts';

const REVISION_FIELDS = ['revision', 'as', 'commit', 'since', 'in'];

export function referenceProblems(lesson: Lesson): string[] {
  const { questions = [], wrongTurns = [], replies = [], solution = [] } = lesson;
  const problems = [
    ...markProblems(lesson),
    ...pushProblems(lesson),
    ...repeatedIds('questions', questions),
    ...repeatedIds('wrongTurns', wrongTurns),
  ];
  for (const [field, check] of checksIn(lesson)) {
    const problem = checkProblem(check, lesson);
    if (problem) problems.push(`${field}.${problem}`);
  }
  for (const [at, { commit, accept }] of questions.entries()) {
    if (!commit === !accept) problems.push(`questions[${at}]: must have either commit or accept`);
  }
  for (const [at, { after = 0 }] of wrongTurns.entries()) {
    if (after > solution.length) problems.push(`wrongTurns[${at}].after: the solution has no line ${after}`);
  }
  const lines = [
    ...solution,
    ...wrongTurns.flatMap(({ lines, back = [], finish = [] }) => [...lines, ...back, ...finish]),
  ];
  for (const [at, { to }] of replies.entries()) {
    if (!lines.includes(to))
      problems.push(`replies[${at}].to: is no line of the solution or of a wrong turn`);
  }
  return problems;
}

function checkProblem(check: Check, { steps, questions, teammate }: Lesson): string | undefined {
  if (check.check === 'step' && check.number > steps.length)
    return `number: there is no step ${check.number}`;
  if (check.check === 'answered' && !questions?.some(({ id }) => id === check.question)) {
    return `question: ${check.question} is not in questions`;
  }
  if (check.check === 'teammate-pushed' && (check.times ?? 1) > (teammate?.pushes.length ?? 0)) {
    return 'times: the teammate does not push so often';
  }
  if ('atLeast' in check && check.atLeast > (check.atMost ?? Infinity)) return 'atMost: is less than atLeast';
  return undefined;
}

function pushProblems({ teammate, steps }: Lesson): string[] {
  const pushes = teammate?.pushes ?? [];
  return pushes.flatMap(({ afterStep = 0 }, at) => {
    const field = `teammate.pushes[${at}].afterStep`;
    if (afterStep > steps.length) return `${field}: there is no step ${afterStep}`;
    return afterStep < (pushes[at - 1]?.afterStep ?? 0)
      ? `${field}: is earlier than that of the push before`
      : [];
  });
}

function repeatedIds(field: string, items: readonly { readonly id: string }[]): string[] {
  return items.flatMap(({ id }, at) =>
    items.findIndex((it) => it.id === id) < at ? `${field}[${at}].id: ${id} is used twice` : [],
  );
}

function markProblems(lesson: Lesson): string[] {
  const { marks, teammate, questions = [], setup, ...rest } = lesson;
  const known = [marks, ...(teammate?.pushes.map((push) => push.marks) ?? [])].flatMap((it) =>
    Object.keys(it ?? {}),
  );
  const problems: string[] = [];
  const look = (field: string, revision: string): void => {
    const mark = MARK.exec(revision)?.[1];
    if (mark && !known.includes(mark)) problems.push(`${field}: $${mark} is not in marks`);
  };
  for (const [field, check] of checksIn(lesson)) {
    for (const [key, value] of Object.entries(check))
      if (REVISION_FIELDS.includes(key)) look(`${field}.${key}`, String(value));
  }
  for (const [at, { commit = '' }] of questions.entries()) look(`questions[${at}].commit`, commit);
  for (const [field, text] of textsIn({ ...rest, teammate, questions }, '')) {
    for (const revision of revisionsIn(text)) look(field, revision);
  }
  return problems;
}

/** Every string in some data, with the name of its field. */
function textsIn(value: unknown, field: string): [field: string, text: string][] {
  if (typeof value === 'string') return [[field, value]];
  if (Array.isArray(value)) return value.flatMap((item, at) => textsIn(item, `${field}[${at}]`));
  return Object.entries(value ?? {}).flatMap(([key, item]) => textsIn(item, field ? `${field}.${key}` : key));
}
