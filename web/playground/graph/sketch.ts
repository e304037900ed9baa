import type { Head } from '../../client/index.ts';
import { readKeptHistory, type History } from '../session/history.ts';
import type { Place } from '../session/place.ts';
import { rowAt, type Remark, type Row } from './commit-row.ts';

export const MOST_SKETCHED = 100;

/** The graph of a repository other than the learner's, which is only to be looked at. */
export interface Sketch {
  readonly history: History;
  /** Undefined where it does not matter, as in a remote. */
  readonly head: Head | undefined;
}

export async function readSketch(
  place: Place,
  head: Head | undefined,
  most = MOST_SKETCHED,
): Promise<Sketch> {
  return { history: await readKeptHistory(place, head, most), head };
}

export function rowsOf({ history, head }: Sketch, remarksOn: (oid: string) => Remark[]): Row[] {
  return history.commits.list
    .slice(0, MOST_SKETCHED)
    .map(({ oid }, at) => ({ ...rowAt(at, history, head), remarks: remarksOn(oid) }));
}
