import { addRemote, askToRename, newBranch, publishSomewhere } from '../branches/forms.ts';
import {
  fetchFrom,
  forcePush,
  homeRemote,
  makeAvailableOffline,
  partialRemotes,
  pull,
  pullBy,
  push,
} from '../branches/remote-actions.ts';
import { openSwitcher } from '../branches/switcher.ts';
import { unstage } from '../changes/file-actions.ts';
import { stagingAll } from '../changes/staging.ts';
import { newFile } from '../editor/file-actions.ts';
import { baseName, parentOf } from '../paths.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { isAction, lineOf, type Choice } from '../work/action.ts';
import { listFiles } from '../work/file-list.ts';
import { editIdentity } from '../work/identity.ts';
import type { Destination } from '../work/navigation.ts';
import { pick, type Option } from '../work/picker.ts';
import { ranked } from '../work/ranking.ts';
import { timeTravel } from '../work/time-travel.ts';
import { WORK_TABS } from '../work/views.ts';
import type { Work } from '../work/work.ts';
import { keysOf, type ShortcutName } from './shortcuts.ts';

/** A choice for the palette, and the shortcut that also leads to it. */
type Command = Choice & { readonly shortcut?: ShortcutName };

/** Does what a shortcut stands for. `extras` are the app's own commands. */
export function perform(name: ShortcutName, work: Work, extras: readonly Choice[]): void {
  const commands: Command[] = [...commandsOf(work), ...extras];
  if (name === 'palette') return openPalette(work, commands);
  const command = commands.find(({ shortcut }) => shortcut === name);
  if (command) work.choose(command);
}

function openPalette(work: Work, commands: readonly Command[]): void {
  const optionOf = (choice: Command): Option => ({
    text: choice.label,
    detail: isAction(choice) ? lineOf(choice) : undefined,
    aside: choice.shortcut && keysOf(choice.shortcut),
    choice,
  });
  const options = (query: string): Option[] => ranked(commands, query, ({ label }) => label).map(optionOf);
  pick(work, { title: 'Commands', placeholder: 'Type a command', options });
}

function openFinder(work: Work, snapshot: Snapshot): void {
  const optionOf = (path: string): Option => ({
    text: baseName(path),
    detail: parentOf(path),
    choice: { label: path, choose: () => work.navigation.show({ panel: 'editor', path, takesFocus: true }) },
  });
  const options = async (query: string): Promise<Option[]> =>
    ranked(await listFiles(work.session.git, snapshot), query, (path) => path).map(optionOf);
  pick(work, { title: 'Go to file', placeholder: 'Type part of a file’s name', options });
}

function commandsOf(work: Work): Command[] {
  const { snapshot } = work.session;
  const { navigation } = work;
  const show = (panel: string) => (): void => navigation.show({ panel, takesFocus: true } as Destination);
  const views: Command[] = WORK_TABS.map(([name, { title }], at) => ({
    label: name === 'search' ? 'Search in files' : `Show ${title}`,
    choose: show(name),
    shortcut: name === 'search' ? 'search' : (`tab${at + 1}` as ShortcutName),
  }));
  const terminal: Command = {
    label: 'Terminal',
    choose: () => navigation.layout?.toggleTerminal(),
    shortcut: 'terminal',
  };
  if (snapshot === undefined) return [terminal];
  return [
    { label: 'Go to file…', choose: () => openFinder(work, snapshot), shortcut: 'finder' },
    { label: 'Switch branch…', choose: () => openSwitcher(work), shortcut: 'switcher' },
    ...views,
    terminal,
    ...remoteCommands(work, snapshot),
    ...localCommands(work, snapshot),
  ];
}

function remoteCommands(work: Work, snapshot: Snapshot): Command[] {
  const { branch } = snapshot.head;
  const remote = homeRemote(snapshot);
  const commands: Command[] = remote === undefined ? [] : [fetchFrom(remote)];
  if (snapshot.status?.tracking?.gone === false)
    commands.push(pull(snapshot), pullBy('rebase'), push(snapshot), forcePush(snapshot));
  else if (branch !== undefined)
    commands.push({ label: 'Publish branch', choose: () => publishSomewhere(work, branch) });
  if (partialRemotes(snapshot).length > 0) commands.push(makeAvailableOffline(snapshot));
  return [...commands, { label: 'Add a remote…', choose: () => addRemote(work) }];
}

function localCommands(work: Work, { head: { branch } }: Snapshot): Command[] {
  return [
    { label: 'New branch…', choose: () => newBranch(work) },
    ...(branch === undefined
      ? []
      : [{ label: 'Rename this branch…', choose: () => askToRename(work, branch) }]),
    { label: 'New file…', choose: () => newFile(work) },
    stagingAll(work),
    unstage(work.session, [], true),
    { label: 'Stash all changes', argv: ['stash', 'push', '--include-untracked'] },
    { label: 'Pop the latest stash', argv: ['stash', 'pop'] },
    { ...timeTravel('undo'), shortcut: 'undo' },
    { ...timeTravel('redo'), shortcut: 'redo' },
    { label: 'Set my name and email…', choose: () => editIdentity(work.stage, work.repo) },
  ];
}
