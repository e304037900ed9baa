import { defined, refusal } from '../../primitives/errors.ts';
import { independent } from '../../history/ancestry.ts';
import { author } from '../../repository/commits/identity.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { unheard } from '../combining/events.ts';
import { editedIfPossible } from '../combining/frontend.ts';
import { checkNothingStaged, fastForwardTo, messageOf } from '../combining/pick.ts';
import { landMerge } from '../combining/strategies.ts';
import { attemptMerge, type NamedCommit } from '../merge/attempt.ts';
import { NEW_ROOT } from './list-merges.ts';
import { writeRootStandIn } from './range.ts';
import { resetFiles, type RebaseStop, type Session } from './session.ts';
import type { Todo } from './todo.ts';
import { inCommitEncoding } from '../../repository/commits/new-commit.ts';

// The lines that give a rebased history its shape: `label`, `reset` and `merge`.

const LABELS = 'refs/rewritten/';

export function labelHead(session: Session, label: string): void {
  if (label === '#') throw refusal('invalid-name', `illegal label name: '${label}'`);
  session.repo.refs.update(LABELS + label, session.head.oid, `rebase (label) '${label}'`);
  session.state.append('refs-to-delete', `${LABELS}${label}\n`);
}

export function resetToLabel(session: Session, text: string): void {
  const { repo, state } = session;
  const label = text.startsWith(NEW_ROOT) ? NEW_ROOT : text.replace(/\s.*/s, '');
  if (label === NEW_ROOT && !state.has('squash-onto')) state.write('squash-onto', writeRootStandIn(repo));
  const commit = label === NEW_ROOT ? defined(state.line('squash-onto')) : lookUp(session, label).commit;
  resetFiles(repo, commit);
  repo.refs.update('HEAD', commit, `${session.action('reset')}: '${label}'`);
}

/** A merge whose result is in the work tree. `conclude` commits it, or says why the rebase must stop. */
export interface StartedMerge {
  conclude(): Promise<RebaseStop | undefined>;
}

/** Carries out a `merge` line as far as the work tree. If it throws, nothing has changed. */
export async function startMerge(session: Session, item: Todo): Promise<StartedMerge> {
  const { repo, state, files, settings, head } = session;
  // The line is `merge <label>… # <subject>`.
  const [, names = '', subject] = /^(.*?)(?:(?:^|\s+)#(?:\s+(.*))?)?$/s.exec(item.text) ?? [];
  const named = names
    .split(/\s+/)
    .filter(Boolean)
    .map((label) => lookUp(session, label));
  const [first] = named;
  if (first === undefined) throw refusal('invalid-argument', `nothing to merge: '${item.text}'`);
  const original =
    item.commit === undefined ? undefined : inCommitEncoding(repo, repo.objects.readCommit(item.commit));
  const parents = [head.oid, ...named.map(({ commit }) => commit)];
  const done: StartedMerge = { conclude: () => Promise.resolve(undefined) };
  checkNothingStaged(repo, 'rebase');

  if (session.isAtNewRoot) {
    if (named.length > 1)
      throw refusal('invalid-argument', 'octopus merge cannot be executed on top of a [new root]');
    fastForwardTo(repo, first.commit, 'rebase');
    return done;
  }
  if (original && session.mayFastForward && original.parents.join() === parents.join()) {
    fastForwardTo(repo, original.oid, 'rebase');
    const reword = (): Promise<void> =>
      session.commit('merge', original.author, { edit: true, amend: true, verify: true });
    return item.flag === '-c' ? { conclude: () => reword().then(() => undefined) } : done;
  }
  const tips = independent(repo, parents);
  const others = named.filter(({ commit }) => commit !== head.oid && tips.includes(commit));
  if (others.length === 0) return done;

  const options = { ...settings, strategy: settings.strategy ?? (others.length > 1 ? 'octopus' : 'ort') };
  const merged = await attemptMerge(repo, options, head.oid, others, session.frontend.tell);
  await landMerge(repo, options, head.tree, merged, merged.clean ? unheard : session.frontend.tell);
  const usualSubject = `Merge ${named.length > 1 ? 'branches' : 'branch'} '${names}'`;
  const message = original ? messageOf(original) : subject || usualSubject;
  const mergeAuthor = original?.author ?? author(repo);
  state.saveAuthor(mergeAuthor);
  files.write('MERGE_MSG', message);
  files.write('MERGE_HEAD', others.map(({ commit }) => commit).join('\n'));
  files.write('MERGE_MODE', 'no-ff');
  return {
    async conclude() {
      if (merged.clean) {
        const editing =
          item.flag === '-C' || named.length > 1
            ? { edit: false, cleanup: 'verbatim' as const }
            : editedIfPossible(repo);
        await session.commit('merge', mergeAuthor, {
          ...editing,
          message: original ? message : `${message}\n`,
          verify: item.flag !== '-C',
        });
        return undefined;
      }
      if (original) session.noteStop(original, message);
      else state.write('message', message);
      return {
        reason: 'conflict',
        commit: item.commit,
        text: item.text,
        conflicts: [...merged.conflicts.keys()],
        messages: merged.messages,
      };
    },
  };
}

/** Resolves a label, or failing that any revision. */
function lookUp({ repo }: Session, label: string): NamedCommit {
  const labelled: Oid | undefined = repo.refs.resolve(LABELS + label);
  const commit = labelled ?? resolveCommit(repo, label);
  if (commit === undefined) throw refusal('unknown-revision', `could not resolve '${label}'`);
  return { name: labelled ? LABELS + label : label, commit };
}
