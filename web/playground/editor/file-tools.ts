/** The buttons above the open file, for each of the two layouts. */
import { html, type TemplateResult } from 'lit';
import { mayMarkResolved } from '../conflicts/mark-resolved.ts';
import { leftoverMarkers } from '../conflicts/markers.ts';
import { icon } from '../design/icons.ts';
import { relativePath } from '../paths.ts';
import type { FileState } from '../session/file-states.ts';
import { gitLine } from '../shell/words.ts';
import type { Choice } from '../work/action.ts';
import type { Destination } from '../work/navigation.ts';
import type { Work } from '../work/work.ts';
import { fileChoices } from './file-actions.ts';

interface Editor {
  readonly showsStaged: boolean;
  /** Undefined unless the editor holds the whole file. */
  text(): string | undefined;
  commandButton(label: string, line: string): TemplateResult;
}

/** In the layout for teaching, each button types a line that takes the file a step towards a commit. */
export function teachingTools(
  work: Work,
  { path, kind, staged, unstaged }: FileState,
  editor: Editor,
): TemplateResult[] {
  const lineOf = (...words: string[]): string => gitLine(...words, '--', work.session.pathspec(path));
  const button = (label: string, ...words: string[]): TemplateResult =>
    editor.commandButton(label, lineOf(...words));
  if (kind === 'conflicted') {
    const sides = [button('All ours', 'restore', '--ours'), button('All theirs', 'restore', '--theirs')];
    const line = lineOf('add');
    const resolve = (): unknown => markResolved(work, path, editor.text(), line);
    return [...sides, html`<button class="button" title=${line} @click=${resolve}>Mark resolved</button>`];
  }
  if (unstaged && !editor.showsStaged) return [button('Stage file', 'add')];
  if (staged && editor.showsStaged) return [button('Unstage file', 'reset', '-q')];
  return staged ? [editor.commandButton('Commit…', 'git commit')] : [];
}

async function markResolved(work: Work, path: string, text: string | undefined, line: string): Promise<void> {
  const conflicts = work.session.snapshot?.status?.conflicts.filter((it) => it.path === path) ?? [];
  // With nothing to ask, the line is entered at once, ahead of whatever is typed next.
  const isSettled = text !== undefined && leftoverMarkers(text).length === 0;
  if (isSettled || (await mayMarkResolved(work, conflicts))) await work.session.enter(line);
}

/** In the layout for work, the other views do the staging and show the past. */
export function workTools(work: Work, absolutePath: string): TemplateResult {
  const { top = '/', status } = work.session.snapshot ?? {};
  const path = relativePath(top, absolutePath);
  const isUntracked = status?.untracked.includes(path) ?? false;
  const isChanged = [...(status?.changes ?? []), ...(status?.conflicts ?? [])].some((it) => it.path === path);
  const link = (label: string, destination: Destination, isApt: boolean): Choice[] =>
    isApt && work.navigation.has(destination.panel)
      ? [{ label, choose: () => work.navigation.show(destination) }]
      : [];
  const links = [
    ...link('Show changes', { panel: 'changes', path }, isChanged || isUntracked),
    ...link('File history', { panel: 'history', path }, !isUntracked),
    ...link('Blame', { panel: 'history', path, blame: true }, !isUntracked),
  ];
  const label = 'More for this file';
  const openMenu = (event: Event): void =>
    work.menu({
      label,
      opener: event.currentTarget as HTMLElement,
      choices: [...links, ...fileChoices(work, path)],
    });
  return html`
    ${links.map((choice) => work.button(choice, { class: 'button link' }))}
    <button class="button" aria-label=${label} aria-haspopup="menu" @click=${openMenu}>
      ${icon('more')}
    </button>
  `;
}
