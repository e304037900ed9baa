import { mergeBases } from '../../history/ancestry.ts';
import { commentCharOf } from '../../repository/commits/message.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { pickOf, type Candidate } from './list.ts';
import type { Range } from './range.ts';
import { comment, type Todo } from './todo.ts';

// The to-do list of `--rebase-merges`. The history is cut into strands, each a paragraph that starts with a
// `reset`. A commit that another paragraph refers to gets a label.

export const NEW_ROOT = '[new root]';
const ONTO = 'onto';

type Describe = (commit: Commit) => string;
type Candidates = ReadonlyMap<Oid, Candidate>;

/** A line of first parents. */
interface Strand {
  /** The parent of its oldest commit. Undefined if that is a root. */
  readonly base: Oid | undefined;
  readonly tip: Oid;
  /** The oldest first. */
  readonly members: readonly Candidate[];
}

/** The lines that make a history again with its merges. Each of the candidates comes after its parents. */
export function listWithMerges(
  repo: Repository,
  range: Range,
  candidates: readonly Candidate[],
  describe: Describe,
  movesCousins: boolean,
): Todo[] {
  const byOid = new Map(candidates.map((candidate) => [candidate.commit.oid, candidate]));
  const labels = labelsOf(repo, range, byOid, describe);
  const nameOf = (oid: Oid): string => labels.get(oid) ?? repo.abbreviate(oid);

  const resetTarget = (base: Oid | undefined): string => {
    if (movesCousins && (base === undefined || !labels.has(base))) return ONTO;
    if (base === undefined) return range.upstream === undefined && !range.isNewRoot ? ONTO : NEW_ROOT;
    return nameOf(base) === ONTO ? ONTO : `${nameOf(base)} # ${describe(repo.objects.readCommit(base))}`;
  };

  const linesOf = ({ commit, picked }: Candidate): Todo[] => {
    const lines: Todo[] = [];
    const merged = commit.parents.slice(1).map(nameOf).join(' ');
    if (merged)
      lines.push({ verb: 'merge', flag: '-C', commit: commit.oid, text: `${merged} # ${describe(commit)}` });
    else if (picked) lines.push(pickOf(repo, commit, describe));
    if (labels.has(commit.oid)) lines.push({ verb: 'label', text: nameOf(commit.oid) });
    return lines;
  };

  const paragraphOf = ({ base, tip, members }: Strand): Todo[] => {
    const title = labels.has(tip) ? [comment(`${commentCharOf(repo.config)} Branch ${nameOf(tip)}`)] : [];
    return [comment(''), ...title, { verb: 'reset', text: resetTarget(base) }, ...members.flatMap(linesOf)];
  };

  return [{ verb: 'label', text: ONTO }, ...strandsOf(byOid).flatMap(paragraphOf)];
}

/** A strand for each branch that was merged, in the order of the merges, and a last one for what leads to HEAD. */
function strandsOf(candidates: Candidates): Strand[] {
  const mergedTips = [...candidates.values()].flatMap(({ commit }) => commit.parents.slice(1));
  const unclaimed = new Map(candidates);
  return [...mergedTips, ...[...candidates.keys()].slice(-1)].flatMap((tip) => {
    const members: Candidate[] = [];
    let base: Oid | undefined = tip;
    while (base !== undefined) {
      const member = unclaimed.get(base);
      if (member === undefined) break;
      members.push(member);
      unclaimed.delete(base);
      base = member.commit.parents[0];
    }
    return members.length === 0 ? [] : { base, tip, members: members.reverse() };
  });
}

/** Names the old base, the tip of each merged branch, and each commit at which the history forks. */
function labelsOf(
  repo: Repository,
  range: Range,
  candidates: Candidates,
  describe: Describe,
): Map<Oid, string> {
  const commits = [...candidates.values()].map(({ commit }) => commit);
  const wishes = commits.flatMap((commit) =>
    commit.parents.slice(1).map((oid) => ({ oid, wish: branchMergedBy(describe(commit)) })),
  );
  const parents = new Set<Oid>();
  for (const oid of commits.flatMap((commit) => commit.parents)) {
    if (parents.has(oid)) wishes.push({ oid, wish: 'branch-point' });
    parents.add(oid);
  }

  const upstream = range.upstream ?? range.onto;
  const [oldBase = upstream] = mergeBases(repo, upstream, range.origHead);
  const labels = new Map([[oldBase, ONTO]]);
  // A label becomes the name of a file, so it holds no punctuation and differs from others in more than case.
  const taken = new Set([ONTO]);
  for (const { oid, wish } of wishes) {
    if (labels.has(oid) || !candidates.has(oid)) continue;
    const stem =
      wish.replace(/[^A-Za-z0-9\u0080-\uffff]+/g, '-').replace(/^-/, '') || `rev-${repo.abbreviate(oid)}`;
    let label = stem;
    for (let count = 2; taken.has(label.toLowerCase()) || isOid(label); count++) label = `${stem}-${count}`;
    taken.add(label.toLowerCase());
    labels.set(oid, label);
  }
  return labels;
}

/** The branch that a merge's subject names, or else the whole subject. */
function branchMergedBy(subject: string): string {
  const match = /^Merge [^']*'([^']*)'/.exec(subject) ?? /^Merge pull request .*? from (.*)/.exec(subject);
  return match?.[1] ?? subject;
}
