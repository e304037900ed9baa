import { mayMarkResolved } from '../conflicts/mark-resolved.ts';
import { icon } from '../design/icons.ts';
import type { LineAction } from '../diff/diff-lines.ts';
import type { FileAction, ListedFile } from '../diff/file-list.ts';
import type { Action, Choice } from '../work/action.ts';
import type { Work } from '../work/work.ts';
import { discard, markResolved, onLines, stage, unstage, type LineCommand } from './file-actions.ts';
import type { Group } from './groups.ts';

const DISCARD_KEYS = ['Delete', 'Backspace'];

/** What the keys and signs of each list do. */
export function fileActions(work: Work): Record<Group, FileAction[]> {
  const { session } = work;
  const offer = (
    label: string,
    sign: Parameters<typeof icon>[0],
    keys: string[],
    actionOn: (files: ListedFile[]) => Action,
  ): FileAction => ({
    label,
    icon: icon(sign),
    keys,
    run: (files, event) => work.choose(actionOn(files), event),
    consider: (files) => work.actions.consider(files && actionOn(files)),
  });
  const resolve = (files: ListedFile[]): Action =>
    resolving(
      work,
      files.map(({ path }) => path),
    );
  return {
    conflicts: [offer('Mark resolved (Space)', 'check', [' '], resolve)],
    unstaged: [
      offer('Discard (Delete)', 'undo', DISCARD_KEYS, (files) => discard(session, files)),
      offer('Stage (Space)', 'plus', [' ', 's'], stage),
    ],
    staged: [offer('Unstage (Space)', 'minus', [' ', 'u'], (files) => unstage(session, files))],
  };
}

/** What the keys and buttons of a diff do. */
export function lineActions(work: Work): Record<'staged' | 'unstaged', LineAction[]> {
  const offer = (verb: string, command: LineCommand, keys: string[]): LineAction => ({
    verb,
    keys,
    run: (file, lines, event) => work.choose(onLines(command, file, lines), event),
    consider: (file, lines) => work.actions.consider(lines && onLines(command, file, lines)),
  });
  return {
    unstaged: [offer('Stage', 'stage', ['s', 'Enter']), offer('Discard', 'discard', DISCARD_KEYS)],
    staged: [offer('Unstage', 'unstage', ['u', 'Enter'])],
  };
}

/** "Mark resolved", with its warning. */
export function resolving(work: Work, paths: readonly string[]): Action {
  const wanted = new Set(paths);
  const conflicts = work.session.snapshot?.status?.conflicts.filter(({ path }) => wanted.has(path)) ?? [];
  return { ...markResolved(paths), mayRun: () => mayMarkResolved(work, conflicts) };
}

/** "Stage all", which would also mark every conflict resolved. */
export function stagingAll(work: Work): Action {
  return {
    ...stage('all'),
    mayRun: () => mayMarkResolved(work, work.session.snapshot?.status?.conflicts ?? [], true),
  };
}

/** The ways from a changed file to other views. */
export function waysFrom({ navigation }: Work, { path, status, before }: ListedFile): Choice[] {
  const ways: Choice[] = [];
  if (navigation.has('editor') && status !== 'deleted')
    ways.push({ label: 'Edit the file', choose: () => navigation.show({ panel: 'editor', path }) });
  if (navigation.has('history') && status !== 'untracked' && status !== 'added') {
    const committed = before?.path ?? path;
    ways.push({
      label: 'Show its history',
      choose: () => navigation.show({ panel: 'history', path: committed }),
    });
  }
  return ways;
}
