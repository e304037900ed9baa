import type { Extension, Range, Text } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { Choices, type Choice } from './code-view.ts';

/** The numbers of a conflict's marker lines. Without a base section, `base` is `middle`. */
interface Conflict {
  readonly start: number;
  readonly base: number;
  readonly middle: number;
  readonly end: number;
}

export function findConflicts(doc: Text): Conflict[] {
  const conflicts: Conflict[] = [];
  let open: { start: number; size: number; base?: number; middle?: number } | undefined;
  let number = 0;
  for (const line of doc.iterLines()) {
    number++;
    const marker = /^(?:<{7,}|\|{7,}|>{7,})(?=\s|$)|^={7,}(?=\r?$)/.exec(line)?.[0] ?? '';
    if (marker[0] === '<' && open === undefined) open = { start: number, size: marker.length };
    // A conflict within a merged base has longer markers.
    if (open?.size !== marker.length) continue;
    if (marker[0] === '|' && open.middle === undefined) open.base ??= number;
    else if (marker[0] === '=') open.middle ??= number;
    else if (marker[0] === '>' && open.middle !== undefined) {
      conflicts.push({ start: open.start, base: open.base ?? open.middle, middle: open.middle, end: number });
      open = undefined;
    }
  }
  return conflicts;
}

/** Colours the sides of each conflict, and offers to keep ours, theirs or both. */
export const conflictChoices: Extension = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    findConflicts(doc).flatMap((conflict) => decorate(doc, conflict)),
    true,
  ),
);

function decorate(doc: Text, { start, base, middle, end }: Conflict): Range<Decoration>[] {
  const between = (above: number, below: number): Text =>
    doc.slice(doc.line(above + 1).from, doc.line(below).from);
  const ours = between(start, base);
  const theirs = between(middle, end);
  const from = doc.line(start).from;
  const to = Math.min(doc.line(end).to + 1, doc.length);
  const keep = (label: string, insert: Text): Choice => [
    label,
    (view) => {
      view.dispatch({ changes: { from, to, insert }, selection: { anchor: from } });
      view.focus();
    },
  ];
  const widget = new Choices([keep('Ours', ours), keep('Theirs', theirs), keep('Both', ours.append(theirs))]);
  const ranges = [Decoration.widget({ widget, block: true, side: -1 }).range(from)];
  for (let number = start; number <= end; number++) {
    let side = '';
    if (number < base) side = 'ours';
    else if (number > middle) side = 'theirs';
    const isRemark = side === '' || number === start || number === end;
    ranges.push(
      Decoration.line({ class: `${side} ${isRemark ? 'remark' : ''}` }).range(doc.line(number).from),
    );
  }
  return ranges;
}
