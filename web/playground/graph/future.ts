import type { Effects, Head, ReachableCommit } from '../../client/index.ts';
import { Keeper, KINDS, trunkOf, type History, type Label } from '../session/history.ts';
import { KIND_NAMES, type Remark, type Row } from './commit-row.ts';
import { withGhosts } from './ghosts.ts';

const MOST_GHOSTS = 200;
const MOST_ARRIVING = 2;

const REPLACED: Remark = { look: 'plain', text: 'to be replaced', sentence: 'would be replaced' };
const LEFT: Remark = {
  look: 'caution',
  text: 'to be left behind',
  sentence: 'would be left behind, on no branch',
};
const NEW: Remark = { look: 'plain', text: '', aside: 'new', sentence: 'would be a new commit' };

/** The part of a preview that a graph shows. */
export type GraphEffects = Pick<Effects, 'refs' | 'head' | 'unreachable' | 'newlyReachable'>;

/** The graph as a previewed command would leave it, laid over the graph as it is. */
export class Future {
  /** The present one, with a ghost for each commit that would be made. */
  readonly history: History;
  /** The labels that would be made or moved, where they would be. */
  private readonly arriving: Label[] = [];
  /** The labels that would be moved or deleted, each as its kind and name. */
  private readonly leaving = new Set<string>();
  private readonly fates: ReadonlyMap<string, Remark>;

  constructor(
    readonly present: History,
    private readonly head: Head | undefined,
    readonly effects: GraphEffects,
  ) {
    for (const { name: ref, after, peeled } of effects.refs) {
      const [, folder, name] = /^refs\/(heads|remotes|tags)\/(.+)/.exec(ref) ?? [];
      if (name === undefined || (folder === 'remotes' && name.endsWith('/HEAD'))) continue;
      const kind = KINDS[folder as keyof typeof KINDS];
      this.leaving.add(`${kind} ${name}`);
      if (after !== undefined) this.arriving.push({ kind, name, oid: peeled ?? after });
    }
    this.fates = new Map(effects.unreachable.map((it) => [it.oid, it.replacedBy ? REPLACED : LEFT]));

    const staying = present.labels.filter(({ kind, name }) => !this.leaving.has(`${kind} ${name}`));
    const order = Object.values(KINDS);
    const labels = [...staying, ...this.arriving].sort(
      (a, b) => order.indexOf(a.kind) - order.indexOf(b.kind),
    );
    const ghosts = this.ghosts();
    const commits = withGhosts(present.commits, ghosts, trunkOf(labels) ?? ghosts[0]?.oid);
    const keepers = new Uint8Array(commits.list.length).fill(Keeper.ref);
    keepers.set(present.keepers, ghosts.length);
    this.history = ghosts.length === 0 ? present : { ...present, commits, keepers };
  }

  /** A row of `history`, with what would happen to it. */
  annotate(row: Row): Row {
    const { oid, isGhost } = row.commit;
    const arriving = this.arriving.filter((label) => label.oid === oid);
    const leaving = row.labels.filter(({ kind, name }) => this.leaving.has(`${kind} ${name}`));
    const nextHead = this.effects.head?.after;
    const remarks = [
      ...arriving.map(remarkOnArriving).map((remark, at) => (at < MOST_ARRIVING ? remark : unseen(remark))),
      nextHead?.oid === oid ? remarkOnHead(nextHead) : undefined,
      ...leaving.map(remarkOnLeaving),
      this.fates.get(oid),
      isGhost ? NEW : undefined,
    ];
    const isHeadLeaving = nextHead !== undefined && this.head?.oid === oid;
    return {
      ...row,
      remarks: [...row.remarks, ...remarks.filter((remark) => remark !== undefined)],
      leaving: [...leaving.map(({ kind, name }) => `${kind} ${name}`), ...(isHeadLeaving ? ['HEAD'] : [])],
    };
  }

  /** The new commits that the graph would draw, which those of a stash are not. Children come first. */
  private ghosts(): ReachableCommit[] {
    const { newlyReachable, head } = this.effects;
    const unknown = newlyReachable
      .filter(({ oid }) => !this.present.commits.rows.has(oid))
      .slice(0, MOST_GHOSTS);
    const left = new Map(unknown.map((commit) => [commit.oid, commit]));
    const oldestFirst: ReachableCommit[] = [];
    const visit = (oid: string | undefined): void => {
      const commit = left.get(oid ?? '');
      if (commit === undefined) return;
      left.delete(commit.oid);
      commit.parents.forEach(visit);
      oldestFirst.push(commit);
    };
    for (const { oid } of this.arriving) visit(oid);
    visit(head?.after.oid);
    return oldestFirst.reverse();
  }
}

function remarkOnArriving({ kind, name }: Label): Remark {
  return { look: 'ghost', text: name, sentence: `the ${KIND_NAMES[kind]} ${name} would be here` };
}

function remarkOnLeaving({ name }: Label): Remark {
  return { look: 'plain', text: '', sentence: `${name} would leave` };
}

function remarkOnHead({ ref, branch }: Head): Remark {
  const sentence = `HEAD would be here, ${ref ? `on ${branch ?? ref}` : 'detached'}`;
  return { look: ref ? 'ghost' : 'ghost detached', text: 'HEAD next', sentence };
}

function unseen(remark: Remark): Remark {
  return { ...remark, text: '' };
}
