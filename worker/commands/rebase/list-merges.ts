import type { Commit } from '../../repository/objects/commit.ts';
import { mergeBases } from '../../history/ancestry.ts';
import { commentCharOf } from '../../repository/commits/message.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { pickOf, type Candidate } from './list.ts';
import type { Range } from './range.ts';
import { comment, type Todo } from './todo.ts';

export const NEW_ROOT = '[new root]';

/** Writes the to-do list that makes a history again with its merges, one line of first parents at a time. */
export class MergeList {
  private readonly commits: ReadonlyMap<Oid, Commit>;
  private readonly steps = new Map<Oid, Todo>();
  private readonly labels = new Map<Oid, string>();
  private readonly taken = new Set(['onto']);
  private readonly tips: Oid[] = [];

  constructor(
    private readonly repo: Repository,
    private readonly range: Range,
    candidates: readonly Candidate[],
    private readonly describe: (commit: Commit) => string,
    private readonly movesCousins: boolean,
  ) {
    this.commits = new Map(candidates.map(({ commit }) => [commit.oid, commit]));
    const [base] = mergeBases(repo, range.upstream ?? range.onto, range.origHead);
    this.labels.set(base ?? range.upstream ?? range.onto, 'onto');
    for (const { commit, picked } of candidates) {
      if (commit.parents.length > 1) this.steps.set(commit.oid, this.mergeOf(commit));
      else if (picked) this.steps.set(commit.oid, pickOf(repo, commit, describe));
    }
    const withChild = new Set<Oid>();
    for (const parent of candidates.flatMap(({ commit }) => commit.parents)) {
      if (withChild.has(parent) && this.commits.has(parent)) this.label(parent, 'branch-point');
      withChild.add(parent);
    }
    this.tips.push(...[...this.commits.keys()].slice(-1));
  }

  items(): Todo[] {
    const items: Todo[] = [{ verb: 'label', text: 'onto' }];
    const listed = new Set<Oid>();
    for (const tip of this.tips) {
      const line: Oid[] = [];
      let start: Oid | undefined = tip;
      for (
        ;
        start !== undefined && this.commits.has(start) && !listed.has(start);
        start = this.commits.get(start)?.parents[0]
      )
        line.unshift(start);
      if (line.length === 0) continue;
      const name = this.labels.get(tip);
      items.push(
        comment(''),
        ...(name ? [comment(`${commentCharOf(this.repo.config)} Branch ${name}`)] : []),
      );
      items.push({ verb: 'reset', text: this.startOf(start) });
      for (const oid of line) {
        const step = this.steps.get(oid);
        const label = this.labels.get(oid);
        if (step) items.push(step);
        if (label) items.push({ verb: 'label', text: label });
        listed.add(oid);
      }
    }
    return items;
  }

  private startOf(oid: Oid | undefined): string {
    const { repo, range, movesCousins } = this;
    if (oid === undefined)
      return movesCousins || (range.upstream === undefined && !range.isNewRoot) ? 'onto' : NEW_ROOT;
    const label = this.labels.get(oid) ?? (movesCousins ? 'onto' : repo.abbreviate(oid));
    return label === 'onto' ? label : `${label} # ${this.describe(repo.objects.readCommit(oid))}`;
  }

  private mergeOf(commit: Commit): Todo {
    const subject = this.describe(commit);
    const branch =
      /^Merge [^']*'([^']*)'/.exec(subject)?.[1] ??
      /^Merge pull request .*? from (.*)/.exec(subject)?.[1] ??
      subject;
    const labels = commit.parents.slice(1).map((parent) => {
      if (!this.commits.has(parent)) return this.labels.get(parent) ?? this.repo.abbreviate(parent);
      this.tips.push(parent);
      return this.label(parent, branch);
    });
    return { verb: 'merge', flag: '-C', commit: commit.oid, text: `${labels.join(' ')} # ${subject}` };
  }

  /** A label becomes the name of a file, so it holds no punctuation and differs from others in more than case. */
  private label(oid: Oid, wish: string): string {
    const known = this.labels.get(oid);
    if (known !== undefined) return known;
    const stem =
      wish.replace(/[^A-Za-z0-9\u0080-\uffff]+/g, '-').replace(/^-/, '') ||
      `rev-${this.repo.abbreviate(oid)}`;
    let label = stem;
    for (let count = 2; this.taken.has(label.toLowerCase()) || isOid(label); count++)
      label = `${stem}-${count}`;
    this.taken.add(label.toLowerCase());
    this.labels.set(oid, label);
    return label;
  }
}
