import { fatal } from '../primitives/errors.ts';
import { downloadFrom, promisorUrls, storeFetched } from '../remote/promised/download.ts';
import { isOid, type Oid } from '../repository/objects/oid.ts';
import { walkObjects, type Reached } from '../repository/objects/reachable.ts';
import { indexRoots, refRoots, worktreeViews } from '../repository/refs/roots.ts';
import type { Repository } from '../repository/repository.ts';
import { DROPPED_HINT } from '../storage/promised.ts';

export interface BackfillOptions {
  /** `history`, the default, is all that the refs lead to. `head` is only what HEAD's commit and the index hold. */
  readonly scope?: 'history' | 'head';
}

/** Each batch is stored as it comes, so that a backfill which is cut short goes on from there. */
const BATCH_OBJECTS = 10_000;

/** Downloads what a partial or lazy clone has left out, so that no command needs the remote for it. */
export function backfill(repo: Repository, { scope = 'history' }: BackfillOptions = {}): void {
  const { objects, invocation, volume } = repo;
  const views = worktreeViews(repo);
  const head = repo.refs.resolve('HEAD');
  const tips = scope === 'head' ? [head ?? []].flat() : views.flatMap(refRoots).map(({ oid }) => oid);
  const staged = (scope === 'head' ? [repo] : views)
    .flatMap(indexRoots)
    .filter(({ type }) => type === 'blob');

  // Trees that come show more that is missing.
  for (let isWhole = !repo.isPartial; !isWhole;) {
    const met = new Set(staged.map(({ oid }) => oid));
    let lacksTrees = false;
    const accept = ({ oid, type }: Reached): boolean => {
      met.add(oid);
      lacksTrees ||= type !== 'blob' && !objects.has(oid);
      return objects.has(oid);
    };
    walkObjects(objects, tips, { accept, followsParents: () => scope === 'history' });
    const missing = [...met].filter((oid) => !objects.has(oid));
    const report = (left: number): void =>
      invocation.progress({
        phase: 'Backfilling objects',
        loaded: met.size - left,
        total: met.size,
        unit: 'objects',
      });
    report(missing.length);
    for (let at = 0; at < missing.length; at += BATCH_OBJECTS) {
      download(repo, missing.slice(at, at + BATCH_OBJECTS));
      report(Math.max(missing.length - at - BATCH_OBJECTS, 0));
    }
    isWhole = !lacksTrees;
  }
  for (const { workTree } of views) if (workTree !== undefined) volume.needFiles?.(workTree);
}

function download({ objects }: Repository, oids: readonly Oid[]): void {
  objects.promised.need(oids);
  const missing = oids.find((oid) => !objects.has(oid));
  if (missing === undefined) return;
  throw fatal('missing-object', `could not fetch ${missing} from promisor remote`, { hint: DROPPED_HINT });
}

/** Downloads objects by their ids, as far as the remotes have them. Those `along` come only with some that are needed. */
export async function fetchObjects(
  repo: Repository,
  needed: readonly string[],
  along: readonly string[],
): Promise<void> {
  const invalid = [...needed, ...along].find((text) => !isOid(text));
  if (invalid !== undefined) throw fatal('invalid-argument', `Not a valid object name ${invalid}`);
  const missing = (oids: readonly Oid[]): Oid[] => oids.filter((oid) => !repo.objects.has(oid));
  const fetched = await downloadFrom(repo, promisorUrls(repo), missing(needed), missing(along));
  for (const { pack } of fetched) storeFetched(repo, pack);
}
