import { svg, type SVGTemplateResult } from 'lit';
import { Keeper, type History, type Track } from '../session/history.ts';

export const ROW = 58;
const EDGE = 22;
const LANE = 22;
/** The lanes are drawn closer together rather than take more room than this. */
const WIDEST = 170;
/** More lanes than this could not be told apart, so the last one is shared. */
const MOST_LANES = 48;
const COLOURS = 6;

/** A history's layout, in pixels. */
export class Diagram {
  readonly width: number;
  private readonly spacing: number;

  constructor(
    readonly history: History,
    readonly rowHeight = ROW,
  ) {
    let last = 0;
    for (const { lane, tracks } of history.commits.list) {
      last = Math.max(last, lane);
      for (const track of tracks) last = Math.max(last, track.lane);
    }
    last = Math.min(last, MOST_LANES - 1);
    this.spacing = Math.min(LANE, WIDEST / last);
    this.width = 2 * EDGE + last * this.spacing;
  }

  /** The middle of a row's commit, from the left. */
  xOf(row: number): number {
    return this.xOfLane(this.laneOf(row));
  }

  /** The middle of a row, from the top. */
  yOf(row: number): number {
    return (row + 0.5) * this.rowHeight;
  }

  colourOf(row: number): string {
    return colourOfLane(this.laneOf(row));
  }

  /** The tracks that cross some rows, each with a key that lasts from one history to the next. */
  tracksBetween(first: number, last: number): { key: string; shape: SVGTemplateResult }[] {
    const { commits, keepers } = this.history;
    const above = commits.list.slice(0, last + 1);
    const crossing = above.flatMap(({ tracks }) => tracks.filter(({ parent }) => parent >= first));
    // The main line is drawn last, and so lies on top. Of tracks in one colour, the best kept one does.
    const keeperOf = ({ child }: Track): number => keepers[child] ?? Keeper.ref;
    crossing.sort((a, b) => this.outerLaneOf(b) - this.outerLaneOf(a) || keeperOf(a) - keeperOf(b));
    return crossing.map((track) => {
      const kind = commits.list[track.child]?.isGhost
        ? 'ghost'
        : ['lost', 'stranded', 'kept'][keeperOf(track)];
      const shape = svg`<path class=${kind} stroke=${colourOfLane(this.outerLaneOf(track))} d=${this.pathOf(track)} />`;
      return { key: `${commits.list[track.child]?.oid} ${commits.list[track.parent]?.oid}`, shape };
    });
  }

  /** A bow from one commit to another, clear of the tracks. */
  linkBetween(from: number, to: number): SVGTemplateResult {
    const side = this.width + 4;
    const start = `${this.xOf(from)} ${this.yOf(from)}`;
    const end = `${this.xOf(to)} ${this.yOf(to)}`;
    return svg`<path class="link" d="M${start}C${side} ${this.yOf(from)} ${side} ${this.yOf(to)} ${end}" />`;
  }

  /** Lanes are changed at a slant, as at a set of points. Every path has four points, so that it can be animated. */
  private pathOf(track: Track): string {
    const { child, parent } = track;
    // With no row between, a siding need not join early, and runs right up to the commit that it forks from.
    const lane = parent === child + 1 ? this.outerLaneOf(track) : track.lane;
    const from = this.xOf(child);
    const along = this.xOfLane(lane);
    const to = this.xOf(parent);
    const top = this.yOf(child);
    const bottom = this.yOf(parent);
    const slant = (across: number): number => Math.min(Math.abs(across) * 1.2, this.rowHeight / 2 + 6);
    const leaves = top + slant(along - from);
    return `M${from} ${top}L${along} ${leaves}L${along} ${Math.max(bottom - slant(along - to), leaves)}L${to} ${bottom}`;
  }

  /** A track that joins a line further left keeps the colour of the commit that it leaves. */
  private outerLaneOf({ child, lane }: Track): number {
    return Math.max(lane, this.laneOf(child));
  }

  private laneOf(row: number): number {
    return this.history.commits.list[row]?.lane ?? 0;
  }

  private xOfLane(lane: number): number {
    return EDGE + Math.min(lane, MOST_LANES - 1) * this.spacing;
  }
}

export function colourOfLane(lane: number): string {
  return `var(--line-${lane === 0 ? 0 : 1 + ((lane - 1) % (COLOURS - 1))})`;
}
