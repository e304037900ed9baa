import type { EditRequest } from '../../worker/repository/invocation.ts';

/** A command that asks, what a person answers, and what that must lead to. */
export interface Prompt {
  readonly line: string;
  /** Whether it starts with local changes. Merges and rebases start without. */
  readonly isDirty: boolean;
  readonly lines?: readonly string[];
  /** `count` tells the edits of one command apart. */
  readonly edit?: (request: EditRequest, count: number) => string;
  /** A line, and what its output must hold afterwards. */
  readonly shows: readonly [line: string, output: RegExp];
  /** A file that the command writes, if any, from the top of the work tree. */
  readonly writes?: string;
}

/** Writes a file, or runs a line, in the repository. */
export interface Workbench {
  write(path: string, text: string): Promise<unknown>;
  out(line: string): Promise<string>;
}

const MIDDLE = 'middle\n'.repeat(9);

/** Four commits on `main`, one on `topic`, and perhaps two hunks in `a`, `b` staged, and two untracked files. */
export async function prepare({ write, out }: Workbench, { isDirty }: Pick<Prompt, 'isDirty'>) {
  const commit = async (name: string) => {
    await write(name, `top\n${MIDDLE}bottom\n`);
    await out(`add ${name}`);
    await out(`commit -m ${name}`);
  };
  await out('init -b main');
  await commit('notes');
  await out('switch -c topic');
  await commit('t');
  await out('switch main');
  for (const name of ['a', 'b', 'c']) await commit(name);
  if (!isDirty) return;
  await write('a', `TOP\n${MIDDLE}BOTTOM\n`);
  await write('b', 'staged\n');
  await out('add b');
  await write('u1', 'untracked\n');
  await write('u2', 'untracked\n');
}

const message = (_request: EditRequest, count: number) => `typed ${count}\n`;
const inList = (change: (list: string) => string) => (request: EditRequest, count: number) =>
  request.purpose === 'todo-list' ? change(request.text) : message(request, count);
const inHunk = ({ text }: EditRequest) => text.replace('+TOP', '+typed');

const SUBJECT = ['log -1 --format=%s', /^typed 1\n$/] as const;
const STAGED_TOP = ['show :a', /^TOP\n[^]*bottom\n$/] as const;
const ONLY_BOTTOM_LEFT = ['diff -U0 a', /^(?![^]*TOP)[^]*BOTTOM/] as const;

export const PROMPTS: readonly Prompt[] = [
  { line: 'commit', isDirty: true, edit: message, shows: SUBJECT },
  { line: 'commit -a --amend', isDirty: true, edit: message, shows: SUBJECT },
  { line: 'tag -a v1', isDirty: true, edit: message, shows: ['tag -n', /^v1 +typed 1\n$/] },
  { line: 'merge --edit topic', isDirty: false, edit: message, shows: SUBJECT, writes: 't' },
  { line: 'cherry-pick -e topic', isDirty: false, edit: message, shows: SUBJECT, writes: 't' },
  { line: 'revert -e HEAD', isDirty: false, edit: message, shows: SUBJECT, writes: 'c' },
  {
    line: 'rebase -i HEAD~2',
    isDirty: false,
    edit: inList((list) => list.replace(/^pick/, 'drop')),
    shows: ['log --format=%s', /^c\na\nnotes\n$/],
    writes: 'b',
  },
  {
    line: 'rebase -i HEAD~3',
    isDirty: false,
    edit: inList((list) => list.replaceAll(/^pick/gm, 'reword')),
    shows: ['log --format=%s', /^typed 4\ntyped 3\ntyped 2\nnotes\n$/],
  },
  { line: 'add -p', isDirty: true, lines: ['y', 'n'], shows: STAGED_TOP },
  { line: 'add --patch a', isDirty: true, lines: ['e', 'n'], edit: inHunk, shows: ['show :a', /^typed\n/] },
  { line: 'add -e', isDirty: true, edit: inHunk, shows: ['show :a', /^typed\n/] },
  {
    line: 'add -i',
    isDirty: true,
    lines: ['4', '1', '', 'q'],
    shows: ['ls-files', /^a\nb\nc\nnotes\nu1\n$/],
  },
  { line: 'add --interactive', isDirty: true, lines: ['5', '1', '', 'y', 'n', 'q'], shows: STAGED_TOP },
  { line: 'checkout -p', isDirty: true, lines: ['y', 'n'], shows: ONLY_BOTTOM_LEFT, writes: 'a' },
  { line: 'restore -p', isDirty: true, lines: ['y', 'n'], shows: ONLY_BOTTOM_LEFT, writes: 'a' },
  { line: 'reset -p', isDirty: true, lines: ['y'], shows: ['diff --cached', /^$/] },
  { line: 'stash -p', isDirty: true, lines: ['y', 'n', 'n'], shows: ['stash show -p', /TOP/], writes: 'a' },
  {
    line: 'clean -i',
    isDirty: true,
    lines: ['3', '1', '', '1'],
    shows: ['ls-files -o u1 u2', /^u2\n$/],
    writes: 'u1',
  },
  { line: 'commit -F -', isDirty: true, lines: ['typed 1'], shows: SUBJECT },
  { line: 'add --pathspec-from-file=-', isDirty: true, lines: ['u2'], shows: ['ls-files u1 u2', /^u2\n$/] },
  {
    line: 'update-ref --stdin',
    isDirty: true,
    lines: ['create refs/heads/typed HEAD'],
    shows: ['branch --list typed', /typed/],
  },
];

/** A person who answers a prompt. `meanwhile` runs while each question is open, and gets its number from 1. */
export function personAt({ lines = [], edit }: Prompt, meanwhile: (question: number) => unknown) {
  const left = [...lines];
  const person = {
    /** All that was shown, and where each answer came. */
    transcript: '',
    /** The transcript as it was at the last answer. */
    seen: '',
    edits: [] as string[],
    questions: 0,
    onOutput: (text: string) => void (person.transcript += text),
    async onInput() {
      await answer('<line>');
      return left.shift();
    },
    async onEdit(request: EditRequest) {
      await answer(`<edit ${request.text}>`);
      const text = edit?.(request, person.edits.length + 1) ?? request.text;
      person.edits.push(text);
      return text;
    },
  };
  async function answer(mark: string) {
    person.transcript += mark;
    person.seen = person.transcript;
    await meanwhile(++person.questions);
  }
  return person;
}

/** The files that a failure's hint names as holding what was typed. */
export function keptFiles(hint: string) {
  return [...hint.matchAll(/kept in (\S+)\.\s/g)].map((match) => match[1] ?? '');
}
