import type { Git, StatusOutcome } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import type { Snapshot } from '../session/snapshot.ts';

const lists = new WeakMap<Snapshot, Promise<string[]>>();

/** The tracked and untracked files that belong in the work tree, in order. It downloads nothing. */
export function listFiles(git: Git, snapshot: Snapshot): Promise<string[]> {
  const list = lists.get(snapshot) ?? read(new Place(git, snapshot.top), snapshot.status);
  lists.set(snapshot, list);
  return list;
}

async function read(place: Place, status: StatusOutcome | undefined): Promise<string[]> {
  if (status === undefined) return [];
  const records = (await place.output(['ls-files', '-t', '-z'])).split('\0');
  // The tag `S` marks what a sparse checkout hides.
  const tracked = records.filter((it) => it !== '' && !it.startsWith('S')).map((it) => it.slice(2));
  const untracked = status.untracked.map((path) => path.replace(/\/$/, ''));
  return [...new Set([...tracked, ...untracked])].sort();
}
