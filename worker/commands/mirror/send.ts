/** The order in which changes go out, so that git can use the folder at any moment. */
import { basename, dirname, relativePath } from '../../primitives/path.ts';
import { ABSENT } from './agreements.ts';
import { busy } from './folder/faults.ts';
import { isLockable } from './git-paths.ts';
import type { Pair } from './pair.ts';
import { involvesLeaf, type GitDirPlan, type Plan } from './plan.ts';
import type { Survey } from './survey.ts';
import { together } from './together.ts';
import { FolderWriter } from './writer.ts';

export function outgoingOf({ files, gitDirs }: Plan): Pair[] {
  return [
    ...files,
    ...gitDirs.flatMap(({ objects, state, spareObjects }) => [...objects, ...state, ...spareObjects]),
  ];
}

/** Sends objects, then files, then index and refs, and last removes spare objects. Returns what changed. */
export async function send(plan: Plan): Promise<string[]> {
  const { survey, gitDirs, files } = plan;
  const writer = new FolderWriter(survey, outgoingOf(plan).length);
  const isPackIndex = ({ path }: Pair): boolean => path.endsWith('.idx');
  const isOther = (pair: Pair): boolean => !isPackIndex(pair);

  const ready: GitDirPlan[] = [];
  for (const gitDir of gitDirs) {
    // Git finds a pack by its index, so that comes last and goes first.
    const { objects } = gitDir;
    const isWhole =
      (await writer.send(objects.filter(isOther))) && (await writer.send(objects.filter(isPackIndex)));
    if (isWhole) ready.push(gitDir);
  }
  await writer.send(files);
  for (const gitDir of ready) {
    const { spareObjects, state } = gitDir;
    const emptied = state.filter((pair) => !involvesLeaf(pair) && pair.inStore === ABSENT);
    if (!(await sendState(survey, writer, gitDir, new Set(emptied)))) continue;
    if (await writer.send(spareObjects.filter(isPackIndex))) await writer.send(spareObjects.filter(isOther));
    await writer.send(emptied.filter(({ path }) => !writer.done.has(path)));
  }

  const wasSent = (pair: Pair): boolean => involvesLeaf(pair) && writer.done.has(pair.path);
  const touched = gitDirs.filter(({ objects, state, spareObjects }) =>
    [objects, state, spareObjects].some((pairs) => pairs.some(wasSent)),
  );
  return [...files.filter(wasSent), ...touched].map(({ path }) => path || '.');
}

/** Takes all the locks, checks that git has changed nothing since the survey, and only then writes. */
async function sendState(
  survey: Survey,
  writer: FolderWriter,
  { path: top, state, guards }: GitDirPlan,
  leftForLater: ReadonlySet<Pair>,
): Promise<boolean> {
  const pairs = state.filter((pair) => !leftForLater.has(pair));
  const files = [...pairs.filter(involvesLeaf), ...guards];
  // A directory that is not there yet holds nothing that git could be changing.
  const missing = new Set(pairs.filter(({ entry }) => entry?.type !== 'directory').map(({ path }) => path));
  const lockable = files.filter(
    ({ path }) => isLockable(relativePath(top, path)) && !missing.has(dirname(path)),
  );
  const held = new Set<string>();
  const release = (paths: Iterable<string>): Promise<unknown> =>
    together([...paths], async (path) => held.delete(path) && writer.unlock(path));

  try {
    await together(lockable, async ({ path }) => (await writer.lock(path)) && held.add(path));
    if (held.size < lockable.length) return false;
    const checks = await together(files, async (pair) => {
      // What is below a file that is to become a directory cannot be looked at, and is not there.
      const isAsSeen =
        missing.has(dirname(pair.path)) || (await survey.attempt(pair.path, () => writer.isAsSeen(pair)));
      if (isAsSeen === false) survey.skipped.push(busy(pair.path));
      return isAsSeen;
    });
    if (!checks.every(Boolean)) return false;

    // A ref is packed before its loose file goes, and HEAD names a branch only once that is there.
    const named = (name: string): Pair[] => pairs.filter(({ path }) => basename(path) === name);
    const first = named('packed-refs');
    const last = named('HEAD');
    const rest = pairs.filter((pair) => !first.includes(pair) && !last.includes(pair));
    if (!(await writer.send(first))) return false;
    const replaced = rest.filter(({ entry, node }) => entry?.type === 'directory' && node?.type === 'file');
    await release([...held].filter((lock) => replaced.some(({ path }) => lock.startsWith(`${path}/`))));
    const emptied = [...leftForLater].filter((pair) =>
      replaced.some(({ path }) => pair.path.startsWith(`${path}/`)),
    );
    return (await writer.send([...rest, ...emptied])) && (await writer.send(last));
  } finally {
    await release(held);
  }
}
