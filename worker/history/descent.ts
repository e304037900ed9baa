import { recordedParents, type Node, type ParentsOf } from './node.ts';
import { NewestFirst } from './queue.ts';

/** A set of up to six bits, each of which says "this group of starting points reaches the commit". */
export type Marks = number;

const ALL_MARKS = 0b0011_1111;
const MET = 0b0100_0000;
const VISITED = 0b1000_0000;

/** How many commits in a row must be too old to matter before the clocks are believed. */
const CLOCK_MARGIN = 8;

/**
 * The one way down through history, which ranges, merge bases and counts share.
 *
 * Commits are met, wait, and are visited once, the newest first. Marks run down from children to parents. A
 * commit that has all the `closing` marks is closed: it is not part of the answer, and neither is anything below
 * it. So a descent can end as soon as only closed commits wait.
 */
export class Descent {
  private readonly waiting = new NewestFirst<Node>();
  /** By a node's number: its marks, and whether it was met and visited. */
  private notes = new Uint8Array(64);
  private openWaiting = 0;

  /** Marks run along the lines that `carriers` gives. */
  constructor(
    private readonly closing: Marks,
    private readonly carriers: ParentsOf = recordedParents,
  ) {}

  marksOf(node: Node): Marks {
    return this.noteOf(node) & ALL_MARKS;
  }

  isClosed(node: Node): boolean {
    return (this.noteOf(node) & this.closing) === this.closing;
  }

  hasMet(node: Node): boolean {
    return (this.noteOf(node) & MET) !== 0;
  }

  /** Makes a commit wait for its visit, unless it was met before, and gives it and its ancestors some marks. */
  meet(node: Node, marks: Marks = 0): void {
    if (!this.hasMet(node)) {
      this.addNote(node, MET);
      this.waiting.push(node, node.time);
      if (!this.isClosed(node)) this.openWaiting++;
    }
    if (marks !== 0) this.spread(node, marks);
  }

  /** The next commit to visit, or undefined once only closed ones wait. The caller meets its parents. */
  next(): Node | undefined {
    return this.openWaiting > 0 ? this.take() : undefined;
  }

  /** Meets the parents of a commit, and hands its marks on to them. */
  handDown(node: Node): void {
    const marks = this.marksOf(node);
    for (const parent of this.carriers(node)) this.meet(parent, marks);
  }

  /**
   * Those of some visited commits that stay open. Call it once `next` has ended.
   *
   * A closed commit that still waits may be a descendant of one of them, if their dates are equal or a clock was
   * wrong. So the descent goes on until it is well past the oldest. It asks no generations, so that its answer is
   * the same with and without a commit graph.
   */
  confirmOpen(visited: readonly Node[]): Node[] {
    const open = visited.filter((node) => !this.isClosed(node));
    if (open.length === 0) return open;
    const oldest = open.reduce((time, node) => Math.min(time, node.time), Infinity);
    for (let tooOld = 0; tooOld < CLOCK_MARGIN;) {
      const node = this.take();
      if (node === undefined) break;
      this.handDown(node);
      tooOld = node.time < oldest ? tooOld + 1 : 0;
    }
    return open.filter((node) => !this.isClosed(node));
  }

  private take(): Node | undefined {
    const node = this.waiting.pop();
    if (node === undefined) return undefined;
    this.addNote(node, VISITED);
    if (!this.isClosed(node)) this.openWaiting--;
    return node;
  }

  /** Marks run on through every commit that was met, since its parents are known without reading any more. */
  private spread(start: Node, marks: Marks): void {
    this.addMarks(start, marks);
    const pending = [start];
    for (let node = pending.pop(); node; node = pending.pop()) {
      for (const parent of this.carriers(node)) {
        const isNews = (this.noteOf(parent) & marks) !== marks;
        if (!isNews) continue;
        this.addMarks(parent, marks);
        if (this.hasMet(parent)) pending.push(parent);
      }
    }
  }

  private addMarks(node: Node, marks: Marks): void {
    const isWaiting = (this.noteOf(node) & (MET | VISITED)) === MET;
    const wasClosed = this.isClosed(node);
    this.addNote(node, marks);
    if (isWaiting && !wasClosed && this.isClosed(node)) this.openWaiting--;
  }

  private noteOf(node: Node): number {
    return node.number < this.notes.length ? (this.notes[node.number] ?? 0) : 0;
  }

  private addNote(node: Node, bits: number): void {
    if (node.number >= this.notes.length) {
      const larger = new Uint8Array(2 * node.number);
      larger.set(this.notes);
      this.notes = larger;
    }
    this.notes[node.number] = this.noteOf(node) | bits;
  }
}
