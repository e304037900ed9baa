import type { Differ } from '../../diff/differ.ts';
import type { Side } from '../../diff/pairs.ts';
import { linesOf } from '../../libgit2/hunks.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { NewestFirst } from '../../history/queue.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { listLeaves } from '../../repository/objects/tree-walk.ts';
import { bestCopy, earlierPlaces, likelyPlaces, runsOf, type Copy } from './lines.ts';
import { Origins, type Origin, type Suspect } from './origin.ts';

export interface TraceOptions {
  /** The commits that a line may be older in. */
  readonly parentsOf: (commit: Commit) => readonly Oid[];
  /** Whether the search ends at a commit. */
  readonly isBoundary: (commit: Commit) => boolean;
  /** Goes forward in time, so that `parentsOf` gives children. */
  readonly reverse?: boolean | undefined;
  readonly ignored: ReadonlySet<Oid>;
  /** How many letters and digits make a block count as moved within the file. Undefined looks for none. */
  readonly moves?: number | undefined;
  /** The same for other files. `effort` is how often `-C` was given. */
  readonly copies?: { readonly score: number; readonly effort: number } | undefined;
}

/** A line, with the origin that it is blamed on. */
export interface Culprit extends Suspect {
  readonly origin: Origin;
}

/** Hands each line from a commit to its parents, for as long as one of them has it. */
export class Tracer {
  private readonly origins: Origins;
  private readonly queue = new NewestFirst<Commit>();

  constructor(
    private readonly repo: Repository,
    private readonly differ: Differ,
    /** The lines of the blamed file. */
    private readonly finals: readonly string[],
    private readonly options: TraceOptions,
  ) {
    this.origins = new Origins(repo);
  }

  /** In the order in which they are found. */
  trace(commit: Commit, side: Side, lines: readonly number[]): Culprit[] {
    const culprits: Culprit[] = [];
    this.hand(
      this.origins.of(commit, side),
      lines.map((line) => ({ line, at: line })),
    );
    for (let next = this.queue.pop(); next; next = this.queue.pop()) {
      for (const origin of this.origins.in(next).filter(({ suspects }) => suspects.length > 0)) {
        origin.boundary = this.options.isBoundary(origin.commit);
        if (!origin.boundary) this.passOn(origin);
        for (const suspect of origin.suspects.splice(0)) culprits.push({ ...suspect, origin });
      }
    }
    return culprits;
  }

  private hand(origin: Origin, suspects: readonly Suspect[]): void {
    if (suspects.length === 0) return;
    const { commit } = origin;
    const time = this.options.reverse ? -commit.committer.time : commit.committer.time;
    if (origin.suspects.length === 0) this.queue.push(commit, time);
    origin.suspects = origin.suspects.concat(suspects);
  }

  private passOn(origin: Origin): void {
    const { ignored, moves, copies } = this.options;
    const parents = this.options.parentsOf(origin.commit).map((oid) => this.repo.objects.readCommit(oid));
    const isSame = (other: Origin | undefined): boolean => other?.side.oid === origin.side.oid;
    const namesakes = parents.map((parent) => this.origins.namesake(parent, origin));
    const found = namesakes.some(isSame)
      ? namesakes
      : parents.map((parent, at) => namesakes[at] ?? this.origins.renamed(parent, origin));
    const same = found.find(isSame);
    if (same) return this.hand(same, origin.suspects.splice(0));

    const earlier = found.flatMap((other) => other ?? []);
    origin.previous ??= earlier[0];
    for (const parent of earlier) this.passByDiff(origin, parent, false);
    if (ignored.has(origin.commit.oid)) for (const parent of earlier) this.passByDiff(origin, parent, true);
    if (moves !== undefined) for (const parent of earlier) this.passCopies(origin, [parent], moves);
    if (copies === undefined) return;
    parents.forEach((parent, at) => {
      const isNew = found[at]?.side.path !== origin.side.path;
      const everyFile = copies.effort > 2 || (copies.effort > 1 && isNew);
      const sides = everyFile
        ? listLeaves(this.repo.objects, parent.tree)
        : this.origins.changes(parent, origin).flatMap(({ before }) => before ?? []);
      const others = sides.filter(({ path, mode }) => mode !== Mode.gitlink && path !== found[at]?.side.path);
      this.passCopies(
        origin,
        others.map((side) => this.origins.of(parent, side)),
        copies.score,
      );
    });
  }

  /** With `guessing`, changed lines go to the old lines that are most like them. */
  private passByDiff(origin: Origin, parent: Origin, guessing: boolean): void {
    if (origin.suspects.length === 0) return;
    const texts = this.differ.shownTextsOf({ before: parent.side, after: origin.side });
    const edits = this.differ.edits(texts);
    const count = origin.suspects.reduce((most, { at }) => Math.max(most, at + 1), 0);
    const places = guessing
      ? likelyPlaces(edits, linesOf(texts.before), linesOf(texts.after))
      : earlierPlaces(edits, count);
    const passed: Suspect[] = [];
    origin.suspects = origin.suspects.filter((suspect) => {
      const at = places[suspect.at];
      if (guessing) suspect.mark = at === undefined ? 'unblamable' : 'ignored';
      if (at !== undefined) passed.push({ ...suspect, at });
      return at === undefined;
    });
    this.hand(parent, passed);
  }

  /** What is left of a run, on either side of a block that was found, is searched for again. */
  private passCopies(origin: Origin, sources: readonly Origin[], least: number): void {
    const pending = runsOf(origin.suspects);
    const texts = pending.length > 0 ? sources.map(({ side }) => this.differ.contents.bytesOf(side)) : [];
    for (const run of pending) {
      let best: { source: Origin; copy: Copy } | undefined;
      for (const [at, source] of sources.entries()) {
        const copy = bestCopy(this.differ, run, this.finals, texts[at] ?? new Uint8Array());
        if (copy && copy.score >= (best?.copy.score ?? least)) best = { source, copy };
      }
      if (best === undefined) continue;
      const { source, copy } = best;
      const taken = new Set(copy.suspects);
      this.hand(
        source,
        copy.suspects.map((suspect, offset) => ({ ...suspect, at: copy.at + offset })),
      );
      origin.suspects = origin.suspects.filter((suspect) => !taken.has(suspect));
      pending.push(...runsOf(run.filter((suspect) => !taken.has(suspect))));
    }
  }
}
