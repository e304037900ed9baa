import type { MergeMessage } from '../../checkout/merge/slots.ts';
import { subjectOf, type Commit } from '../../repository/objects/commit.ts';
import { formatDate } from '../../primitives/dates/format.ts';
import { committer } from '../../repository/commits/identity.ts';
import { appendSignoff, appendTrailerLine } from '../../repository/commits/trailers.ts';
import { cleanupMode, type Cleanup } from '../../repository/commits/message.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { refusalOf } from '../combining/check-out.ts';
import { conflictNote } from '../combining/conflict-note.ts';
import type { Frontend } from '../combining/frontend.ts';
import {
  checkMerged,
  checkNothingStaged,
  commitPicked,
  fastForwardTo,
  firstLineOf,
  isEmptyCommit,
  mergeChange,
  messageOf,
  parentOf,
} from '../combining/pick.ts';
import { reopened, StateFiles } from '../combining/state-files.ts';
import type { SequenceSettings } from './state.ts';
import { inCommitEncoding, reencoded } from '../../repository/commits/new-commit.ts';

/** Why a command has stopped at a commit, and waits to be continued, skipped or aborted. */
export interface SequenceStop {
  /** `empty` means that the commit would change nothing. */
  readonly reason: 'conflict' | 'empty';
  /** The commit that was being picked or reverted. */
  readonly commit: Oid;
  /** The paths that were left unmerged. */
  readonly conflicts: readonly string[];
  /** What the merge had to say of each path. */
  readonly messages: readonly MergeMessage[];
}

/** Picks or reverts one commit. */
export async function takeStep(
  repo: Repository,
  commit: Commit,
  settings: SequenceSettings,
  frontend: Frontend,
): Promise<SequenceStop | undefined> {
  const { command, commit: makesCommit = true } = settings;
  const reversed = command === 'revert';
  const files = new StateFiles(repo);
  const head = repo.refs.resolve('HEAD');
  if (makesCommit) checkNothingStaged(repo, command);
  else checkMerged(repo, command);
  const parent = parentOf(commit, settings.mainline);
  if (settings.fastForward && parent === head) {
    fastForwardTo(repo, commit.oid, command);
    return undefined;
  }

  const message = messageFor(repo, commit, parent, settings);
  const { tree, clean, messages, ...merged } = await mergeChange(
    repo,
    { commit, parent, reversed },
    settings,
    frontend.tell,
  );
  const conflicts = [...merged.conflicts.keys()];
  files.write('MERGE_MSG', clean ? message : message + conflictNote(repo, conflicts, settings.cleanup));
  if (!reversed && makesCommit) files.writeLine('CHERRY_PICK_HEAD', commit.oid);
  if (reversed && !(clean && makesCommit)) files.writeLine('REVERT_HEAD', commit.oid);
  if (!clean) return { reason: 'conflict', commit: commit.oid, conflicts, messages };
  if (!makesCommit) return undefined;

  const { keepEmpty = 'none', edit = reversed && settings.attended } = settings;
  const allowEmpty = keepEmpty === 'all' || (keepEmpty === 'originally-empty' && isEmptyCommit(repo, commit));
  const action = repo.invocation.env.GIT_REFLOG_ACTION ?? command;
  // The full `commit` is needed to open the editor, and to refuse an empty commit with its status and advice.
  if (edit || (!allowEmpty && tree === repo.objects.treeOf(head))) {
    const options = {
      edit: edit ?? false,
      verify: edit ?? false,
      allowEmpty,
      cleanup: settings.cleanup,
      sign: settings.sign,
    };
    const refused = await refusalOf(() =>
      frontend.commit(reopened(repo, { GIT_REFLOG_ACTION: action }), options),
    );
    if (refused === undefined) return undefined;
    if (refused.code !== 'nothing-to-commit') throw refused;
    if (refused.stderr) repo.invocation.warn({ kind: 'refusal-survived', message: refused.message });
    return { reason: 'empty', commit: commit.oid, conflicts, messages };
  }
  const author = reversed ? undefined : inCommitEncoding(repo, commit).author;
  const made = await commitPicked(repo, {
    tree,
    parents: head ? [head] : [],
    message,
    author,
    action,
    sign: settings.sign,
    cleanup: cleanupOf(repo, settings),
  });
  await frontend.tell({ kind: 'committed', commit: made.oid, showDate: true });
  return undefined;
}

function cleanupOf({ config }: Repository, { cleanup, signoff, recordOrigin }: SequenceSettings): Cleanup {
  const setting = cleanup ?? config.text('commit.cleanup');
  if (setting !== undefined) return cleanupMode(setting, setting === 'default' && cleanup !== undefined);
  return signoff || recordOrigin ? 'whitespace' : 'verbatim';
}

function messageFor(
  repo: Repository,
  commit: Commit,
  parent: Oid | undefined,
  settings: SequenceSettings,
): string {
  const { config } = repo;
  const text =
    settings.command === 'revert' ? revertMessage(repo, commit, parent, settings) : messageOf(commit);
  let message = reencoded(repo, text, 'commit');
  if (settings.recordOrigin)
    message = appendTrailerLine(config, message, `(cherry picked from commit ${commit.oid})`);
  return settings.signoff ? appendSignoff(config, message, committer(repo)) : message;
}

function revertMessage(
  repo: Repository,
  commit: Commit,
  parent: Oid | undefined,
  settings: SequenceSettings,
): string {
  const { reference = repo.config.bool('revert.reference') } = settings;
  const refer = (oid: Oid): string => {
    const { message, author } = repo.objects.readCommit(oid);
    return reference
      ? `${repo.abbreviate(oid)} (${subjectOf(message)}, ${formatDate(repo.invocation, author, 'short')})`
      : oid;
  };
  const title = reference
    ? '# *** SAY WHY WE ARE REVERTING ON THE TITLE LINE ***'
    : `Revert "${firstLineOf(commit)}"`;
  const side =
    parent !== undefined && commit.parents.length > 1 ? `, reversing\nchanges made to ${refer(parent)}` : '';
  return `${title}\n\nThis reverts commit ${refer(commit.oid)}${side}.\n`;
}
