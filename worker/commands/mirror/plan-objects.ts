import { unlessFailing } from '../../primitives/unless-failing.ts';
import { removeRecursively } from '../../storage/files.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import { PackIndex } from '../../repository/objects/pack-index.ts';
import { ABSENT } from './agreements.ts';
import { objectsIn } from './index-file.ts';
import { directionOf, type Pair } from './pair.ts';
import type { GitDirPlan, Plan } from './plan.ts';

const LOOSE = /^(?:(.*)\/)?objects\/(\w\w)\/(\w{38})$/;
const PACKED = /^(?:(.*)\/)?objects\/pack\/[^/]+$/;

/**
 * Decides about the object files that one side has removed. The other side follows if every object in such a file is
 * still in another, as after a repack. Otherwise the file is restored, since undo removes objects without asking
 * who needs them. With `mayPrune`, git in the folder knew all that the store needs, and is followed anyway.
 *
 * Returns what comes in, and adds what goes out to `own`.
 */
export async function planRemovedObjects(
  plan: Plan,
  own: GitDirPlan,
  pairs: readonly Pair[],
  mayPrune: boolean,
): Promise<Pair[]> {
  const { survey } = plan;
  const removed = pairs.filter((pair) => pair.agreed !== ABSENT && directionOf(pair) !== 'nowhere');
  if (removed.length === 0) return [];
  const { draft } = survey.sides;
  const remaining = draft.fork();
  for (const { path } of removed) removeRecursively(remaining, survey.absolute(path));

  const stores = new Map<string, Objects>();
  const holds = (gitDir: string, oid: Oid): boolean => {
    const objects = stores.get(gitDir) ?? objectsIn(remaining, survey.absolute(gitDir));
    stores.set(gitDir, objects);
    return objects.has(oid);
  };
  const sparePacks = new Map<string, boolean>();
  const isSpare = async ({ path }: Pair): Promise<boolean> => {
    const loose = LOOSE.exec(path);
    if (loose) return holds(loose[1] ?? '', `${loose[2]}${loose[3]}`);
    const packed = PACKED.exec(path);
    if (packed === null) return false;
    const index = path.replace(/\.\w+$/, '.idx');
    if (!sparePacks.has(index)) {
      const isInFolder = removed.some((pair) => pair.path === index && pair.inFolder !== ABSENT);
      const bytes = isInFolder
        ? await survey.read(index, { type: 'file' })
        : draft.readFile(survey.absolute(index));
      // Git removes a pack's index first. Without one, the rest is of no use.
      const isOrphan = !pairs.some((pair) => pair.path === index && pair.inFolder !== ABSENT) && !bytes;
      sparePacks.set(
        index,
        isOrphan || (oidsIn(bytes)?.every((oid) => holds(packed[1] ?? '', oid)) ?? false),
      );
    }
    return sparePacks.get(index) ?? false;
  };

  const incoming: Pair[] = [];
  for (const pair of removed) {
    if (pair.inStore === ABSENT) ((await isSpare(pair)) ? own.spareObjects : incoming).push(pair);
    else (mayPrune || (await isSpare(pair)) ? incoming : own.objects).push(pair);
  }
  return plan.load(incoming);
}

function oidsIn(bytes: Uint8Array | undefined): Oid[] | undefined {
  return unlessFailing(() => {
    const index = bytes && new PackIndex(bytes);
    return index && Array.from({ length: index.count }, (_, at) => index.oidAt(at));
  });
}
