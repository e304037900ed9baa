import { svg, type SVGTemplateResult } from 'lit';
import { Keeper, type History } from '../session/history.ts';
import { layOut, type Layout, type Track } from './layout.ts';

export const ROW = 58;
const EDGE = 22;
const LANE = 22;
/** The lanes are drawn closer together rather than take more room than this. */
const WIDEST = 170;
const COLOURS = 6;

/** A history's layout, in pixels. */
export class Diagram {
  readonly width: number;
  private readonly tips: readonly number[];
  private readonly layout: Layout;
  private readonly spacing: number;

  /** The layout of `earlier` is kept if it still fits, as it does after a switch. */
  constructor(
    readonly history: History,
    earlier?: Diagram,
  ) {
    this.tips = tipsOf(history);
    const fits = earlier?.history.commits === history.commits && earlier.tips.join() === this.tips.join();
    this.layout = fits ? earlier.layout : layOut(history.commits.list, this.tips);
    const lastTrack = this.layout.tracks.reduce((last, { lane }) => Math.max(last, lane), 0);
    const last = this.layout.lanes.reduce((most, lane) => Math.max(most, lane), lastTrack);
    this.spacing = Math.min(LANE, WIDEST / last);
    this.width = 2 * EDGE + last * this.spacing;
  }

  /** The middle of a row's commit, from the left. */
  xOf(row: number): number {
    return this.xOfLane(this.layout.lanes[row] ?? 0);
  }

  colourOf(row: number): string {
    return colourOfLane(this.layout.lanes[row] ?? 0);
  }

  /** The tracks that cross some rows, each with a key that lasts from one history to the next. */
  tracksBetween(first: number, last: number): { key: string; shape: SVGTemplateResult }[] {
    const { commits, keepers } = this.history;
    const crossing = this.layout.tracks.filter(({ child, parent }) => child <= last && parent >= first);
    // The main line is drawn last, and so lies on top.
    return crossing.reverse().map((track) => {
      const kind = ['lost', 'stranded', 'kept'][keepers[track.child] ?? Keeper.ref];
      const shape = svg`<path class=${kind} stroke=${colourOfLane(track.lane)} d=${this.pathOf(track)} />`;
      return { key: `${commits.list[track.child]?.oid} ${commits.list[track.parent]?.oid}`, shape };
    });
  }

  /** Lanes are changed at a slant, as at a set of points. Every path has four points, so that it can be animated. */
  private pathOf({ child, parent, lane }: Track): string {
    const [from, along, to] = [this.xOf(child), this.xOfLane(lane), this.xOf(parent)];
    const [top, bottom] = [(child + 0.5) * ROW, (parent + 0.5) * ROW];
    const slant = (across: number): number => Math.min(Math.abs(across) * 1.2, ROW / 2 + 6);
    const leaves = top + slant(along - from);
    return `M${from} ${top}L${along} ${leaves}L${along} ${Math.max(bottom - slant(along - to), leaves)}L${to} ${bottom}`;
  }

  private xOfLane(lane: number): number {
    return EDGE + lane * this.spacing;
  }
}

function colourOfLane(lane: number): string {
  return `var(--line-${lane === 0 ? 0 : 1 + ((lane - 1) % (COLOURS - 1))})`;
}

/** The rows at which lines start, the main line's first. */
function tipsOf({ labels, commits }: History): number[] {
  const rank = ({ kind, name }: History['labels'][number]): number =>
    (/^(origin\/)?(main|master|trunk)$/.test(name) ? 0 : 3) + ['branch', 'remote', 'tag'].indexOf(kind);
  return labels.toSorted((a, b) => rank(a) - rank(b)).flatMap(({ oid }) => commits.rows.get(oid) ?? []);
}
