import { equalBytes, fromHex } from '../../primitives/bytes.ts';
import { defined } from '../../primitives/errors.ts';
import { OID_BYTES, type Oid } from '../../repository/objects/oid.ts';
import { damagedGraph, type Layer } from './layer.ts';

interface Placed {
  readonly layer: Layer;
  /** The position of its first row. */
  readonly start: number;
}

/** The id that is being searched for. All searches share it, so that none allocates. */
const wanted = new Uint8Array(OID_BYTES);

/** Git's index of history, from one file or a chain of them. It has every ancestor of each of its commits. */
export class CommitGraph {
  readonly count: number = 0;
  /** How the filters that `filterAt` gives were made. Undefined if there are none. */
  readonly filterHeader: Uint8Array | undefined;
  /** The highest first. */
  private readonly layers: Placed[] = [];
  private readonly generations: Float64Array;

  /** Takes layers, the lowest first. Throws unless they fit, and every way down through them comes to an end. */
  constructor(
    layers: readonly Layer[],
    readonly home: 'files' | 'memory',
  ) {
    for (const [at, layer] of layers.entries()) {
      const below = layers.slice(0, at).map(({ name }) => name);
      if (layer.bases.join() !== below.join()) throw damagedGraph('has a layer of another chain');
      this.layers.unshift({ layer, start: this.count });
      this.count += layer.count;
    }
    this.filterHeader = layers.findLast(({ filterHeader }) => filterHeader)?.filterHeader;
    // Corrected dates tell more commits apart than levels do, but the two cannot be compared with each other.
    const byDate = layers.every(({ hasDates }) => hasDates);
    this.generations = new Float64Array(this.count);
    for (const { layer, start } of this.layers.toReversed())
      layer.fillGenerations(this.generations, start, byDate);
  }

  positionOf(oid: Oid): number | undefined {
    fromHex(oid, wanted);
    for (const { layer, start } of this.layers) {
      const row = layer.rowOf(wanted);
      if (row !== undefined) return start + row;
    }
    return undefined;
  }

  oidAt(position: number): Oid {
    const { layer, start } = this.layerOf(position);
    return layer.oidAt(position - start);
  }

  treeAt(position: number): Oid {
    const { layer, start } = this.layerOf(position);
    return layer.treeAt(position - start);
  }

  parentsAt(position: number): number[] {
    const { layer, start } = this.layerOf(position);
    return layer.parentsAt(position - start);
  }

  timeAt(position: number): number {
    const { layer, start } = this.layerOf(position);
    return layer.timeAt(position - start);
  }

  generationAt(position: number): number {
    return defined(this.generations[position]);
  }

  /** The filter of the paths in which a commit differs from its first parent, if it has one. */
  filterAt(position: number): Uint8Array | undefined {
    const { layer, start } = this.layerOf(position);
    const header = layer.filterHeader;
    if (header === undefined || !equalBytes(header, defined(this.filterHeader))) return undefined;
    const filter = layer.filterAt(position - start);
    return filter.length > 0 ? filter : undefined;
  }

  private layerOf(position: number): Placed {
    for (const placed of this.layers) if (position >= placed.start) return placed;
    throw damagedGraph('has no layer');
  }
}
