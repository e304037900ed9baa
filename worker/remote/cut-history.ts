import { fatal } from '../primitives/errors.ts';
import { cutAtDepth } from '../history/reach.ts';
import { walkCommits } from '../history/plain-walk.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { expandRef } from '../history/revisions/revisions.ts';
import { WHOLE_HISTORY, type Deepening, type Download, type DownloadRequest } from './transport.ts';

/** Commits that are sent with their parents, and those that are sent without. */
interface Cut {
  readonly inner: ReadonlySet<Oid>;
  readonly edge: readonly Oid[];
}

/** Works out, as a server does, where a request for shallow history ends. */
export function cutHistory(
  source: Repository,
  { wants, into, deepening }: DownloadRequest,
): Omit<Download, 'objects'> {
  if (deepening === undefined) return { shallow: [], unshallow: [] };
  const { objects } = source;
  const tips = wants.flatMap((oid) => objects.peel(oid, 'commit') ?? []);
  const oldEdge = [...into.objects.shallow].filter((oid) => objects.has(oid) && !objects.shallow.has(oid));
  const { depth, relative } = deepening;
  if (depth === WHOLE_HISTORY) return { shallow: [], unshallow: oldEdge };

  let cut: Cut;
  if (depth === undefined) {
    cut = cutByLimits(source, tips, deepening);
  } else if (relative) {
    const { inner } = cutAtDepth(source, tips, Infinity);
    cut = cutAtDepth(
      source,
      oldEdge.filter((oid) => inner.has(oid)),
      depth + 1,
    );
  } else {
    cut = cutAtDepth(source, tips, depth);
  }
  return { shallow: cut.edge, unshallow: oldEdge.filter((oid) => cut.inner.has(oid)) };
}

function cutByLimits(source: Repository, tips: readonly Oid[], { since = 0, exclude = [] }: Deepening): Cut {
  const excluded = exclude.map((name) => {
    const [ref] = expandRef(source, name);
    const oid = ref && source.objects.peel(source.refs.resolve(ref) ?? '', 'commit');
    if (!oid) throw fatal('server-error', `remote error: '${name}' is no branch or tag to cut history at`);
    return oid;
  });
  const kept = [...walkCommits(source, { include: tips, exclude: excluded })].filter(
    ({ committer }) => committer.time >= since,
  );
  if (kept.length === 0) throw fatal('server-error', 'no commits selected for shallow requests');
  const inner = new Set(kept.map(({ oid }) => oid));
  const edge = kept
    .filter(({ parents }) => parents.some((parent) => !inner.has(parent)))
    .map(({ oid }) => oid);
  for (const oid of edge) inner.delete(oid);
  return { inner, edge };
}
