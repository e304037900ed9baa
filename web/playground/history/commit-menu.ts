import type { LoggedCommit } from '../../client/index.ts';
import type { MenuRequest } from '../work/menu.ts';
import { branchChoices, namingChoices, switchChoices } from './commit-actions.ts';
import type { ViewState } from './view-state.ts';

/** Shows all that can be done with a commit. */
export function openCommitMenu(
  state: ViewState,
  commit: LoggedCommit,
  place: Pick<MenuRequest, 'opener' | 'at'>,
): void {
  const { work, browsing } = state;
  const { snapshot } = work.session;
  if (snapshot === undefined) return;
  const copyId = (): Promise<void> => navigator.clipboard.writeText(commit.oid);
  const choices: MenuRequest['choices'] = [
    ...switchChoices(commit, snapshot),
    ...namingChoices(work, commit),
    'separator',
    ...branchChoices(work, commit, snapshot.head),
    { label: 'Interactive rebase from here…', choose: () => state.change({ rebasing: commit }) },
    'separator',
    { label: 'Compare with another commit…', choose: () => state.pin(commit) },
    ...(browsing.filter ? [{ label: 'Show in the graph', choose: () => state.showInGraph(commit.oid) }] : []),
    { label: 'Copy the id', choose: () => state.reporting(copyId) },
  ];
  work.menu({ label: 'Commit', choices, ...place });
}
