import { encodeText, joinLines } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { reopened } from '../combining/state-files.ts';
import { applyAutostash, type AutostashResult } from '../stash/autostash.ts';
import { applyRefUpdates } from './ref-updates.ts';
import type { RebaseStop, Session } from './session.ts';
import { DETACHED, type RebaseState } from './state.ts';
import { carryNotes } from '../notes/rewrite.ts';

export interface RebaseOutcome {
  /** `up-to-date` means that there was nothing to do. */
  readonly status: 'up-to-date' | 'rebased' | 'stopped';
  /** Where HEAD is now. */
  readonly commit: Oid;
  /** Why and where, if the status is `stopped`. */
  readonly stopped?: RebaseStop | undefined;
  /** The new id of each commit that was made again. Empty until the status is `rebased`. */
  readonly rewritten: readonly { readonly from: Oid; readonly to: Oid }[];
  /**
   * The other refs that `update-ref` steps moved. Those that `failed` had been moved by somebody else
   * meanwhile.
   */
  readonly refs?: { readonly moved: readonly string[]; readonly failed: readonly string[] };
  /** What became of the changes that were put aside. Undefined if there were none, or they still wait. */
  readonly autostash?: AutostashResult | undefined;
}

/** Ends a rebase: moves the branch to the detached HEAD's commit, attaches HEAD to it again, and clears up. */
export async function finishRebase(session: Session): Promise<RebaseOutcome> {
  const { repo, state, frontend } = session;
  const { headName, onto, origHead } = session.settings;
  const commit = session.head.oid;
  const lines = state.lines(state.backend === 'merge' ? 'rewritten-list' : 'rewritten');
  lines.push(...state.lines('rewritten-pending').map((old) => `${old} ${commit}`));
  if (headName !== DETACHED) {
    repo.refs.update(headName, commit, `${session.action('finish')}: ${headName} onto ${onto}`);
    repo.refs.setSymbolic('HEAD', headName, `${session.action('finish')}: returning to ${headName}`);
  }
  if (state.backend === 'merge') await frontend.tell({ kind: 'rebased', from: origHead, to: commit });
  const rewritten = lines.map((line) => line.split(' ')).map(([from = '', to = '']) => ({ from, to }));
  for (const { from, to } of rewritten) repo.invocation.replaced?.(from, to);
  carryNotes(repo, 'rebase', rewritten, state.backend === 'merge' ? {} : { by: 'git rebase' });
  if (lines.length > 0)
    await runHook(repo, 'post-rewrite', ['rebase'], { stdin: encodeText(joinLines(lines)) });
  const autostash = await applyAutostash(reopened(repo), state.autostashFile);
  const refs = applyRefUpdates(repo, state);
  removeState(repo, state);
  return { status: 'rebased', commit, rewritten, refs, autostash };
}

export function stoppedOutcome(session: Session, stopped: RebaseStop): RebaseOutcome {
  return { status: 'stopped', commit: session.head.oid, stopped, rewritten: [] };
}

export function removeState(repo: Repository, state: RebaseState): void {
  repo.refs.delete(...state.lines('refs-to-delete').filter((ref) => ref.startsWith('refs/rewritten/')));
  state.removeAll();
}
