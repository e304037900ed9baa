/** A commit's place in a history in which children come before their parents. */
export interface Node {
  /** The rows of its parents. A parent that is not drawn is left out. */
  readonly parents: readonly number[];
}

/** The track from a commit down to one of its parents. It leaves for `lane`, runs along it, and joins the parent. */
export interface Track {
  readonly child: number;
  readonly parent: number;
  readonly lane: number;
}

export interface Layout {
  /** The lane of each row's commit. */
  readonly lanes: Uint16Array;
  readonly tracks: readonly Track[];
}

/** More lanes than this could not be told apart, so the last one is shared. */
const MOST_LANES = 48;

/** Which rows of which lanes are taken. */
class Yard {
  private readonly taken: Uint8Array[] = [];

  constructor(private readonly rows: number) {}

  /** Takes the first lane that is free from row `from` to row `to`. */
  claim(from: number, to: number): number {
    for (let lane = 0; lane < MOST_LANES - 1; lane++) {
      const rows = (this.taken[lane] ??= new Uint8Array(this.rows)).subarray(from, to + 1);
      if (rows.includes(1)) continue;
      rows.fill(1);
      return lane;
    }
    return MOST_LANES - 1;
  }
}

/**
 * Lays a history out as a railway. The first of `tips` is the main line, and runs straight in lane 0. Each
 * further tip is a siding that follows first parents down to a line that is already laid. HEAD has no part in
 * this, so a switch leaves the picture as it is.
 */
export function layOut(nodes: readonly Node[], tips: readonly number[]): Layout {
  const lanes = new Uint16Array(nodes.length);
  const laid = new Uint8Array(nodes.length);
  const yard = new Yard(nodes.length);
  const tracks: Track[] = [];
  const firstMergeOf = new Map<number, number>();
  nodes.forEach(({ parents }, row) => {
    for (const parent of parents.slice(1)) if (!firstMergeOf.has(parent)) firstMergeOf.set(parent, row);
  });
  /** For the top of a line, the merge that the line was drawn up to. */
  const leadsTo = new Map<number, number>();

  for (const top of [...tips, ...nodes.keys()]) {
    if (laid[top]) continue;
    const line: number[] = [];
    let next: number | undefined = top;
    for (; next !== undefined && !laid[next]; next = nodes[next]?.parents[0]) line.push(next);

    const merge = firstMergeOf.get(top);
    if (merge !== undefined) leadsTo.set(top, merge);
    const isMain = top === (tips[0] ?? 0);
    const lane = yard.claim(isMain ? 0 : (merge ?? top - 1) + 1, next ?? line.at(-1) ?? top);
    for (const child of line) {
      [laid[child], lanes[child]] = [1, lane];
      const parent = nodes[child]?.parents[0];
      if (parent !== undefined) tracks.push({ child, parent, lane });
    }
  }

  nodes.forEach(({ parents }, child) => {
    for (const parent of parents.slice(1)) {
      const isDirect = leadsTo.get(parent) === child || parent === child + 1;
      tracks.push({
        child,
        parent,
        lane: isDirect ? (lanes[parent] ?? 0) : yard.claim(child + 1, parent - 1),
      });
    }
  });
  return { lanes, tracks };
}
