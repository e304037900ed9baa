import { EditorState, Text, type Range } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import type { Session } from '../session/session.ts';
import { gitLine } from '../shell/words.ts';
import { basics, Choices, type Choice } from './code-view.ts';

/** For each side, what can be done with a hunk, and the command whose dialogue does it. */
const ACTIONS = {
  unstaged: { 'Stage hunk': ['add'], 'Discard hunk': ['restore'] },
  staged: { 'Unstage hunk': ['restore', '--staged'] },
};
const LINE_CLASSES: Readonly<Record<string, string>> = {
  '+': 'added',
  '-': 'removed',
  '@': 'remark',
  '\\': 'remark',
};

export type Side = keyof typeof ACTIONS;

/** The words that print a file's changes, in the hunks that `-p` will ask about. */
export function diffWords(side: Side, path: string): string[] {
  const options = ['-U3', '--inter-hunk-context=0', '--no-color', '--no-renames'];
  return ['--literal-pathspecs', 'diff', ...(side === 'staged' ? ['--cached'] : []), ...options, '--', path];
}

/** A patch to read, with buttons on each hunk. Undefined if it has no hunk. */
export function diffState(
  patch: string,
  side: Side,
  path: string,
  session: Session,
): EditorState | undefined {
  const start = patch.search(/^@@ /m);
  if (start < 0) return undefined;
  const doc = Text.of(patch.slice(start, -1).replaceAll('\r\n', '\n').split('\n'));
  let isBusy = false;
  // A hunk is known by its number, which holds only until another is dealt with.
  const answer = async (words: string[], answers: string[]): Promise<void> => {
    if (isBusy) return;
    isBusy = true;
    const { exitCode } = await session.enter(gitLine(...words, '-p', '--', session.pathspec(path)), answers);
    isBusy = exitCode === 0;
  };
  const ranges: Range<Decoration>[] = [];
  // The dialogue asks about a change of mode first.
  let questions = /^old mode /m.test(patch.slice(0, start)) ? 1 : 0;
  for (let number = 1; number <= doc.lines; number++) {
    const { text, from } = doc.line(number);
    if (text.startsWith('@@')) {
      const answers = [...Array<string>(questions++).fill('n'), 'y', 'q'];
      const choices = Object.entries(ACTIONS[side]).map(([label, words]): Choice => [
        label,
        () => answer(words, answers),
      ]);
      ranges.push(Decoration.widget({ widget: new Choices(choices), block: true, side: -1 }).range(from));
    }
    const kind = LINE_CLASSES[text[0] ?? ''];
    if (kind) ranges.push(Decoration.line({ class: kind }).range(from));
  }
  const decorations = EditorView.decorations.of(Decoration.set(ranges, true));
  return EditorState.create({
    doc,
    extensions: [basics(`The ${side} changes`), decorations, EditorState.readOnly.of(true)],
  });
}
