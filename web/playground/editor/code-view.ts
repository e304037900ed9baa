import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, WidgetType } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const look = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6', fontVariantLigatures: 'none' },
  '.cm-content': { caretColor: 'var(--ink)' },
  '.cm-line': { padding: '0 10px' },
  '.cm-gutters': { background: 'var(--paper)', color: 'var(--soft)', border: 'none', paddingLeft: '6px' },
  '.cm-panels': { background: 'var(--wash)', color: 'var(--ink)' },
  '.cm-button': { background: 'var(--raised)', border: '1px solid var(--rule)' },
  '.cm-textfield': { width: 'auto !important' },
  '.added, .ours': { background: 'var(--clear-wash)' },
  '.removed': { background: 'var(--stop-wash)' },
  '.theirs': { background: 'var(--link-wash)' },
  '.remark': { color: 'var(--soft)' },
  '.choices': {
    display: 'flex',
    flexWrap: 'wrap',
    gap: '6px',
    padding: '6px 10px',
    fontFamily: 'var(--sans)',
  },
});

export const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: 'var(--line-2)' },
  { tag: [tags.string, tags.regexp, tags.monospace], color: 'var(--line-3)' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom], color: 'var(--line-4)' },
  {
    tag: [tags.propertyName, tags.attributeName, tags.link, tags.function(tags.variableName)],
    color: 'var(--line-1)',
  },
  { tag: [tags.typeName, tags.className], color: 'var(--line-5)' },
  { tag: [tags.comment, tags.processingInstruction], color: 'var(--soft)' },
  { tag: [tags.heading, tags.strong], fontWeight: '700' },
  { tag: tags.emphasis, fontStyle: 'italic' },
]);

/** What every text in the playground is shown with. Tab is left alone, so that it moves the focus. */
export function basics(label: string): Extension {
  return [
    look,
    EditorView.lineWrapping,
    history(),
    highlightSpecialChars(),
    syntaxHighlighting(colours),
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
  ];
}

/** The language that a file's name suggests, loaded when it is first needed. */
export async function languageOf(path: string): Promise<Extension> {
  const suffix = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  if (/^[cm]?[jt]sx?$/.test(suffix)) {
    const { javascript } = await import('@codemirror/lang-javascript');
    return javascript({ typescript: suffix.includes('t'), jsx: suffix.endsWith('x') });
  }
  if (suffix === 'json') return (await import('@codemirror/lang-json')).json();
  if (suffix === 'md') return (await import('@codemirror/lang-markdown')).markdown();
  if (suffix === 'css') return (await import('@codemirror/lang-css')).css();
  if (suffix === 'py') return (await import('@codemirror/lang-python')).python();
  if (/^(html?|svg|xml)$/.test(suffix)) return (await import('@codemirror/lang-html')).html();
  return [];
}

export type Choice = readonly [label: string, choose: (view: EditorView) => unknown];

/** A row of buttons between two lines. */
export class Choices extends WidgetType {
  constructor(private readonly choices: readonly Choice[]) {
    super();
  }

  override toDOM(view: EditorView): HTMLElement {
    const row = Object.assign(document.createElement('div'), { className: 'choices' });
    for (const [label, choose] of this.choices) {
      const button = Object.assign(document.createElement('button'), {
        className: 'button',
        textContent: label,
      });
      // By the second click of a double one, the next row's button may be under the pointer.
      button.addEventListener('click', ({ detail }) => detail < 2 && choose(view));
      row.append(button);
    }
    return row;
  }
}
