import { Differ } from '../../diff/differ.ts';
import { subjectOf, type Commit } from '../../repository/objects/commit.ts';
import { mergeBases } from '../../history/ancestry.ts';
import { commentCharOf } from '../../repository/commits/message.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { RangeEnd } from '../../history/range.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { worktreesHolding } from '../../repository/worktrees/worktrees.ts';
import { isEmptyCommit } from '../combining/pick.ts';
import { patchIdsOf } from '../log/patch-id.ts';
import { Walk } from '../../history/walk.ts';
import type { Range } from './range.ts';
import { comment, isFixup, type Todo } from './todo.ts';

export interface ListOptions {
  /** Whether commits that changed nothing to begin with are kept. They are by default. */
  readonly keepEmpty?: boolean;
  /** Whether even commits whose patch the upstream has are picked. By default only with `keepBase`. */
  readonly reapplyCherryPicks?: boolean;
  /** Whether merges are made again too. With `cousins`, side branches that start elsewhere also move to the new base. */
  readonly merges?: 'drop' | 'keep' | 'cousins';
}

/** A commit of the range that is being rebased. */
export interface Candidate {
  readonly commit: Commit;
  /**
   * Whether it is made again. It is not if the upstream has its change already, or it is empty and those are
   * dropped.
   */
  readonly picked: boolean;
  /** Whether the upstream has a commit with the same patch. */
  readonly isUpstream: boolean;
}

/** The commits to make again, each after its parents. */
export async function listCandidates(
  repo: Repository,
  range: Range,
  options: ListOptions,
): Promise<Candidate[]> {
  const { origHead, upstream = range.onto, forkPoint } = range;
  const { keepEmpty = true, merges = 'drop' } = options;
  const tipAt = (oid: Oid, side?: RangeEnd['side']): RangeEnd => ({
    oid,
    name: undefined,
    excluded: side === undefined,
    side,
  });
  const bounds = [...mergeBases(repo, upstream, origHead), ...(forkPoint ? [forkPoint] : [])];
  const differ = new Differ(repo, {});
  await differ.prepare();
  // This is the walk of `git log --right-only --cherry-mark upstream...branch`, oldest first.
  const walk = new Walk(repo, {
    tips: [...bounds.map((oid) => tipAt(oid)), tipAt(upstream, 'left'), tipAt(origHead, 'right')],
    side: 'right',
    order: 'topological',
    reverse: true,
    maxParents: merges === 'drop' ? 1 : undefined,
    twins: options.reapplyCherryPicks
      ? undefined
      : { drop: false, patchIds: (commits) => patchIdsOf(repo, differ, commits) },
  });
  return [...walk].map(({ node: { commit }, hasTwin = false }) => {
    const isEmpty = isEmptyCommit(repo, commit);
    return { commit, picked: isEmpty ? keepEmpty : !hasTwin, isUpstream: hasTwin && !isEmpty };
  });
}

export function pickOf(repo: Repository, commit: Commit, describe: (commit: Commit) => string): Todo {
  const mark = isEmptyCommit(repo, commit) ? ` ${commentCharOf(repo.config)} empty` : '';
  return { verb: 'pick', commit: commit.oid, text: describe(commit) + mark };
}

/** Adds an `update-ref` line for each other branch that is at one of the commits, unless it is checked out. */
export function withRefUpdates(repo: Repository, items: readonly Todo[], headName: string): Todo[] {
  const branches = repo.refs
    .list(HEADS)
    .filter(({ name, target }) => name !== headName && target === undefined)
    .reverse();
  return items.flatMap((item) => {
    const updates = branches
      .filter(({ oid }) => oid === item.commit)
      .flatMap(({ name }): Todo[] => {
        const [holder] = worktreesHolding(repo, name.slice(HEADS.length));
        const note = comment(`${commentCharOf(repo.config)} Ref ${name} checked out at '${holder?.path}'`);
        return [holder ? note : { verb: 'update-ref', text: name }, comment('')];
      });
    return [item, ...updates];
  });
}

/** Moves each `fixup!`, `squash!` and `amend!` commit behind the one that it is meant for. */
export function autosquashed(repo: Repository, items: readonly Todo[]): Todo[] {
  const subjects = new Map<Todo, string>();
  const followers = new Map<Todo, Todo[]>();
  const moved = new Map<Todo, Todo>();
  for (const item of items) {
    if (item.commit === undefined || item.verb === 'drop') continue;
    const subject = subjectOf(repo.objects.readCommit(item.commit).message);
    const [, kind, wanted] =
      /^(fixup|squash|amend)! (?:\s*(?:fixup|squash|amend)! )*\s*(.*)$/s.exec(subject) ?? [];
    const target = wanted === undefined ? undefined : findTarget(repo, subjects, wanted);
    subjects.set(item, subject);
    if (target === undefined) continue;
    moved.set(item, {
      ...item,
      verb: kind === 'squash' ? 'squash' : 'fixup',
      flag: kind === 'amend' ? '-C' : undefined,
    });
    followers.set(target, [...(followers.get(target) ?? []), item]);
  }
  const withFollowers = (item: Todo): Todo[] => [
    moved.get(item) ?? item,
    ...(followers.get(item) ?? []).flatMap(withFollowers),
  ];
  return items.filter((item) => !moved.has(item)).flatMap(withFollowers);
}

/**
 * Finds the line that a `fixup! <wanted>` is meant for: by its whole subject, its id, or the start of its
 * subject.
 */
function findTarget(repo: Repository, subjects: ReadonlyMap<Todo, string>, wanted: string): Todo | undefined {
  const find = (test: (subject: string, item: Todo) => boolean): Todo | undefined =>
    [...subjects].find(([item, subject]) => test(subject, item))?.[0];
  const exact = find((subject) => subject === wanted);
  if (exact !== undefined) return exact;
  const named = wanted.includes(' ') ? undefined : resolveCommit(repo, wanted);
  return find((_, item) => item.commit === named) ?? find((subject) => subject.startsWith(wanted));
}

/** Adds `exec` lines after each pick or merge, behind any fixups that follow it. */
export function withCommands(items: readonly Todo[], commands: readonly string[]): Todo[] {
  const execs = commands.map((text): Todo => ({ verb: 'exec', text }));
  let isDue = false;
  return items.flatMap((item, at) => {
    isDue ||= item.verb === 'pick' || item.verb === 'merge';
    if (!isDue || isFixup(items[at + 1])) return item;
    isDue = false;
    return [item, ...execs];
  });
}
