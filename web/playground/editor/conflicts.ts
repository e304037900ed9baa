import { StateEffect, StateField, type Extension, type Range, type Text } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';
import { findConflicts, type Conflict } from '../conflicts/markers.ts';
import type { Side, Sides } from '../conflicts/sides.ts';
import { visibleLine } from '../text.ts';
import { Choices, type Choice } from './code-view.ts';

const setSides = StateEffect.define<Sides | undefined>();
const sidesField = StateField.define<Sides | undefined>({
  create: () => undefined,
  update: (sides, { effects }) =>
    effects.reduce((last, effect) => (effect.is(setSides) ? effect.value : last), sides),
});

const look = EditorView.theme({
  '[data-side]::after': {
    content: 'attr(data-side)',
    marginLeft: '12px',
    color: 'var(--ink)',
    font: '600 12.5px var(--sans)',
  },
  '.choices .button': { display: 'block', maxWidth: '100%', overflow: 'hidden', textOverflow: 'ellipsis' },
});

/** Colours the sides of each conflict, and offers to keep ours, theirs or both. */
export const conflictChoices: Extension = [
  sidesField,
  look,
  EditorView.decorations.compute(['doc', sidesField], (state) => {
    const { doc } = state;
    const sides = state.field(sidesField);
    return Decoration.set(
      findConflicts(doc.iterLines()).flatMap((conflict) => decorate(doc, conflict, sides)),
      true,
    );
  }),
];

/** Tells a view with `conflictChoices` who ours and theirs are. */
export function nameSides(view: EditorView, sides: Sides | undefined): void {
  if (view.state.field(sidesField, false) !== sides) view.dispatch({ effects: setSides.of(sides) });
}

function decorate(
  doc: Text,
  { start, base, middle, end }: Conflict,
  sides: Sides | undefined,
): Range<Decoration>[] {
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
  const widget = new Choices([
    keep(sides ? `Ours: ${visibleLine(sides.ours.name)}` : 'Ours', ours),
    keep(sides ? `Theirs: ${visibleLine(sides.theirs.name)}` : 'Theirs', theirs),
    keep('Both', ours.append(theirs)),
    keep('Both, theirs first', theirs.append(ours)),
  ]);
  const remarks = new Map([
    [start, remarkOn('ours', sides?.ours)],
    [end, remarkOn('theirs', sides?.theirs)],
  ]);
  if (base !== middle) remarks.set(base, 'what both sides began with');

  const ranges = [Decoration.widget({ widget, block: true, side: -1 }).range(from)];
  for (let number = start; number <= end; number++) {
    let side = '';
    if (number < base) side = 'ours';
    else if (number > middle) side = 'theirs';
    const remark = remarks.get(number);
    const line = Decoration.line({
      class: `${side} ${side === '' || remark ? 'remark' : ''}`,
      attributes: remark ? { 'data-side': remark } : {},
    });
    ranges.push(line.range(doc.line(number).from));
  }
  return ranges;
}

function remarkOn(which: string, side: Side | undefined): string {
  return side ? visibleLine(`${which}: ${side.name}, ${side.role}`) : which;
}
