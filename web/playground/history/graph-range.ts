import type { Git } from '../../client/index.ts';
import { resolvePath } from '../paths.ts';
import { trunkOf } from '../session/history.ts';
import { Place } from '../session/place.ts';
import type { Snapshot } from '../session/snapshot.ts';
import type { GraphRange } from './graph-pages.ts';

export const SCOPES = { all: 'All branches', current: 'Current branch', mainline: 'First parents only' };
export type Scope = keyof typeof SCOPES;

/** Of all branches, HEAD counts only if no ref is at its commit. So a switch leaves the graph as it is. */
export async function readGraphRange(git: Git, snapshot: Snapshot, scope: Scope): Promise<GraphRange> {
  const { top, head } = snapshot;
  const { labels } = snapshot.history;
  const oids = [...(scope === 'all' ? labels.map(({ oid }) => oid) : []), ...(head.oid ? [head.oid] : [])];
  const place = new Place(git, top);
  const shallowFile = await place.output(['rev-parse', '--git-path', 'shallow']);
  const shallow = await place.readText(resolvePath(top, shallowFile.slice(0, -1)));
  return {
    top,
    tips: [...new Set(oids)].sort(),
    trunk: scope === 'all' ? trunkOf(labels) : head.oid,
    firstParent: scope === 'mainline',
    shallow: shallow?.split('\n').filter(Boolean) ?? [],
  };
}
