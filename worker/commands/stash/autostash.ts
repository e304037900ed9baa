import { followedBy } from '../../primitives/errors.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { keepAutostash, takeAutostash } from '../../repository/refs/stash-list.ts';
import { refusalOf } from '../combining/check-out.ts';
import { unheard, type Listener } from '../combining/events.ts';
import { StateFiles } from '../combining/state-files.ts';
import { applyEntry } from './apply.ts';
import { findStash } from './entries.ts';
import { planClearing } from './push.ts';
import { Snapshot } from './snapshot.ts';

/** `kept` means that the changes did not go back in cleanly, and are in the stash list. */
export type AutostashResult = 'applied' | 'kept';

/** Puts the local changes aside for the length of a merge or rebase, noting where in a file of the git directory. */
export async function createAutostash(repo: Repository, file: string, tell: Listener): Promise<void> {
  const refused = await refusalOf(async () => {
    const snapshot = new Snapshot(repo);
    if (snapshot.isEmpty) return;
    const { commit } = snapshot.commit(snapshot.filesTree(), 'autostash');
    const clear = planClearing(repo, snapshot, snapshot.headTree);
    new StateFiles(repo).writeLine(file, commit);
    await tell({ kind: 'autostashed', commit });
    clear();
  });
  if (refused) throw followedBy(refused, ['fatal: Cannot autostash'], { exitCode: 128 });
}

/** Brings back what `createAutostash` put aside, if anything. */
export async function applyAutostash(repo: Repository, file: string): Promise<AutostashResult | undefined> {
  const commit = takeAutostash(repo, file);
  return commit === undefined ? undefined : applyOrKeep(repo, commit);
}

export async function applyOrKeep(repo: Repository, commit: Oid): Promise<AutostashResult> {
  let clean = false;
  await refusalOf(async () => {
    const { outcome, refused } = await applyEntry(repo, findStash(repo, { stash: commit }), false, unheard);
    clean = outcome.clean && refused === undefined;
  });
  if (clean) repo.invocation.warn({ kind: 'autostash-applied' });
  else keepAutostash(repo, commit, 'conflicted');
  return clean ? 'applied' : 'kept';
}
