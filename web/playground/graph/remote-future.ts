import type { ReachableCommit } from '../../client/index.ts';
import type { ForeseenPush, PushedRef } from '../session/foreseen-push.ts';
import { rowsReachedFrom, type History } from '../session/history.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { counted } from '../text.ts';
import { rowAt, type Row } from './commit-row.ts';
import { Future } from './future.ts';
import { directoryOf, type Remote } from './remote.ts';
import { MOST_SKETCHED, type Sketch } from './sketch.ts';

/** A remote's graph as a previewed push would leave it. */
export interface RemoteFuture {
  readonly sketch: Sketch;
  readonly rows: readonly Row[];
  readonly summary: string;
  readonly losesCommits: boolean;
}

/** Undefined if the push goes elsewhere, or would change nothing. */
export function remoteAfter(push: ForeseenPush, remote: Remote, own: Snapshot): RemoteFuture | undefined {
  const accepted = push.refs.filter(({ fate }) => fate !== 'rejected');
  if (accepted.length === 0 || directoryOf(push.url, own.top) !== remote.directory) return undefined;
  const present = remote.sketch.history;
  const sent = commitsOf(own.history, accepted);
  const newlyReachable = sent.filter(({ oid }) => !present.commits.rows.has(oid));
  const staying = present.labels.filter(
    ({ kind, name }) =>
      !accepted.some(({ ref }) => ref === `refs/${kind === 'tag' ? 'tags' : 'heads'}/${name}`),
  );
  const kept = rowsReachedFrom(
    present.commits,
    [...staying, ...sent].map(({ oid }) => oid),
  );
  const unreachable = present.commits.list.filter((_, row) => !kept.has(row));
  const refs = accepted.map(({ ref, oid }) => ({ name: ref, before: undefined, after: oid }));
  const future = new Future(present, undefined, { refs, head: undefined, unreachable, newlyReachable });
  const { history } = future;
  const rows = history.commits.list
    .slice(0, MOST_SKETCHED)
    .map((_, at) => future.annotate(rowAt(at, history, undefined)));
  const summary = summaryOf(newlyReachable.length, unreachable.length);
  return { sketch: { history, head: undefined }, rows, summary, losesCommits: unreachable.length > 0 };
}

/** The commits that the pushed refs reach, newest first. */
function commitsOf({ commits }: History, refs: readonly PushedRef[]): ReachableCommit[] {
  const reached = rowsReachedFrom(
    commits,
    refs.flatMap(({ oid }) => oid ?? []),
  );
  return commits.list
    .filter((_, row) => reached.has(row))
    .map(({ oid, subject, parents }) => ({
      oid,
      subject,
      parents: parents.flatMap((row) => commits.list[row]?.oid ?? []),
    }));
}

function summaryOf(gained: number, lost: number): string {
  if (lost > 0) return `Would lose ${counted(lost, 'commit')}`;
  return gained > 0 ? `Would get ${counted(gained, 'commit')}` : 'Only names would change';
}
