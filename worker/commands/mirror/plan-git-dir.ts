/** A git directory crosses as a whole: its objects always, and the rest only if all of it can. */
import { defined } from '../../primitives/errors.ts';
import { basename, joinPath, relativePath } from '../../primitives/path.ts';
import { decodeText, encodeText, joinLines, splitLines } from '../../primitives/text.ts';
import { ABSENT, DIRECTORY } from './agreements.ts';
import { isCheckout, isIndex, isObject, isPrivate, isRef, isReflog, isTrace } from './git-paths.ts';
import { restamped, versionOfIndex } from './index-file.ts';
import { baseOf, directionOf, isLeaf, type Direction, type Pair } from './pair.ts';
import { planRemovedObjects } from './plan-objects.ts';
import { involvesLeaf, type GitDirPlan, type Plan } from './plan.ts';
import type { Place, Survey } from './survey.ts';
import { together } from './together.ts';

/** All that is in a git directory, with parents before their children. */
interface Contents {
  readonly state: Pair[];
  readonly objects: Pair[];
  /** Whether something could not be read, or git is at work in the folder. */
  isIncomplete: boolean;
}

/**
 * Git moves refs into `packed-refs` and objects into packs, and writes objects before the refs that need them.
 * Read in this order, nothing is missed that git moves or makes meanwhile.
 */
const READ_LAST = ['packed-refs', 'objects', 'pack'];

export async function planGitDir(plan: Plan, top: Pair): Promise<void> {
  const { survey } = plan;
  const contents: Contents = { state: top.path === '' ? [] : [top], objects: [], isIncomplete: false };
  await gather(survey, top.path, top, contents);
  const own: GitDirPlan = { path: top.path, objects: [], state: [], guards: [], spareObjects: [] };
  plan.gitDirs.push(own);
  const receive = (pairs: readonly Pair[]): void => {
    if (plan.receive(pairs).length > 0) plan.received.add(top.path || '.');
  };

  const { objects } = contents;
  const arriving = objects.filter((pair) => directionOf(pair) === 'in' && pair.agreed === ABSENT);
  const arrived = await plan.load(arriving);
  plan.agree(objects);
  receive(arrived);
  for (const pair of objects)
    if (directionOf(pair) === 'out' && pair.agreed === ABSENT) own.objects.push(pair);
  if (contents.isIncomplete || arrived.length < arriving.length) return;

  const repository = new RepositoryState(survey, top.path, contents.state);
  const { pairs } = repository;
  let incoming = pairs.filter((pair) => ['in', 'both'].includes(directionOf(pair)));
  let outgoing = pairs.filter((pair) => directionOf(pair) === 'out');
  const hasConflict = repository.hasConflict();
  if (hasConflict) {
    const change = repository.wasShared ? 'modified' : 'added';
    const conflict = { path: top.path || '.', kind: 'repository', store: change, folder: change } as const;
    if (!plan.concedes(conflict, repository.meaningful)) return;
    incoming = pairs.filter((pair) => directionOf(pair) !== 'nowhere');
    outgoing = [];
  }

  const loaded = await plan.load(incoming);
  if (loaded.length < incoming.length) return;
  const mayPrune = !hasConflict && !repository.hasOwnWork();
  const removed = await planRemovedObjects(plan, own, objects, mayPrune);
  const logs = hasConflict ? [] : loaded.flatMap((pair) => repository.joinedLog(pair) ?? []);
  plan.agree(pairs);
  receive(removed);
  receive(loaded.map((pair) => repository.forStore(pair)));
  for (const { path, bytes } of logs) survey.sides.draft.writeFile(path, bytes);
  plan.needsAnotherRound ||= logs.length > 0;

  for (const pair of outgoing) own.state.push(pair);
  for (const pair of repository.guardsFor(outgoing)) own.guards.push(pair);
}

async function gather(survey: Survey, top: string, directory: Pair, contents: Contents): Promise<void> {
  const places = await survey.placesIn(directory);
  if (places === undefined) contents.isIncomplete = true;
  const visit = async (place: Place): Promise<void> => {
    const inside = relativePath(top, place.path);
    if (isPrivate(inside)) return;
    if (inside.endsWith('.lock')) {
      if (!place.isListed || !(await survey.isHeld(place.path))) return;
      const message = `git is at work in the folder, or has left '${place.path}' behind`;
      survey.skipped.push({ path: place.path, reason: 'locked', message });
      contents.isIncomplete = true;
      return;
    }
    const pair = isObject(inside) ? await survey.compareObject(place) : await compareState(survey, place);
    if (pair === undefined) return void (contents.isIncomplete = true);
    (isObject(inside) ? contents.objects : contents.state).push(pair);
    const hasChildren = [pair.inStore, pair.inFolder].includes(DIRECTORY);
    if (hasChildren || survey.sides.agreements.in(pair.path).size > 0)
      await gather(survey, top, pair, contents);
  };
  const named = (name: string): Place[] => places?.filter(({ path }) => basename(path) === name) ?? [];
  await together(places?.filter(({ path }) => !READ_LAST.includes(basename(path))) ?? [], visit);
  for (const place of READ_LAST.flatMap(named)) await visit(place);
}

async function compareState(survey: Survey, place: Place): Promise<Pair | undefined> {
  const found = await survey.look(place);
  if (found === undefined) return undefined;
  // A hook may be a symlink. If the folder cannot hold it, it counts as not there.
  const isHidden = place.node?.type === 'symlink' && !survey.sides.abilities.symlinks;
  return isHidden
    ? survey.compare({ ...place, node: undefined }, undefined)
    : survey.compare(place, found.entry);
}

/** All of a git directory but its objects. */
class RepositoryState {
  readonly pairs: readonly Pair[];
  /** The files whose loss would be a loss of work. */
  readonly meaningful: readonly Pair[];
  readonly wasShared: boolean;

  constructor(
    private readonly survey: Survey,
    private readonly top: string,
    found: readonly Pair[],
  ) {
    const head = found.find((pair) => this.inside(pair) === 'HEAD');
    this.wasShared = head !== undefined && head.agreed !== ABSENT;
    const pairs = found.map((pair) => (isIndex(this.inside(pair)) ? this.byStaging(pair) : pair));
    const hasChanges = pairs.some((pair) => this.matters(pair) && pair.inStore !== pair.agreed);
    // No repository is removed from the folder, nor from the store if it holds work that the folder never had.
    const isRestored = head?.inStore === ABSENT || (head?.inFolder === ABSENT && hasChanges);
    this.pairs = pairs
      .map((pair) => (isRestored && this.wasShared ? withoutRemoval(pair, defined(head)) : pair))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
    this.meaningful = this.pairs.filter((pair) => this.matters(pair));
  }

  hasConflict(): boolean {
    const going = (direction: Direction): Pair[] =>
      this.meaningful.filter((it) => directionOf(it) === direction);
    if (going('both').length > 0) return true;
    const outgoing = going('out').map((pair) => this.inside(pair));
    const incoming = going('in').map((pair) => this.inside(pair));
    const branches = this.checkedOutBranches();
    const movesCheckout = (path: string): boolean => isCheckout(path) || branches.includes(path);
    // A loose ref would hide what the other side has packed, and `refs/heads/a` cannot stand beside `refs/heads/a/b`.
    const hides = (some: string[], others: string[]): boolean =>
      (some.some((path) => basename(path) === 'packed-refs') && others.some(isRef)) ||
      some.some((path) => others.some((other) => other.startsWith(`${path}/`)));
    return (
      (outgoing.some(movesCheckout) && incoming.some(movesCheckout)) ||
      hides(outgoing, incoming) ||
      hides(incoming, outgoing)
    );
  }

  /** Whether the store may need objects that git in the folder could not know to keep. */
  hasOwnWork(): boolean {
    const hasWorktrees = this.survey.sides.draft.list(this.absolute('worktrees'))?.size;
    return Boolean(hasWorktrees) || this.meaningful.some((pair) => directionOf(pair) === 'out');
  }

  /** What `hasConflict` has relied on. Git may change it between the survey and the writing. */
  guardsFor(outgoing: readonly Pair[]): Pair[] {
    if (!outgoing.some((pair) => this.matters(pair))) return [];
    const names = ['HEAD', 'index', 'packed-refs', ...this.checkedOutBranches()];
    return this.pairs.filter((pair) => names.includes(this.inside(pair)) && directionOf(pair) !== 'out');
  }

  /** A pair that is about to come in, with the bytes that the store is to get. */
  forStore(pair: Pair): Pair {
    if (!isIndex(this.inside(pair)) || pair.bytes === undefined) return pair;
    const { draft } = this.survey.sides;
    const path = this.survey.absolute(pair.path);
    const bytes = draft.readFile(path);
    return { ...pair, bytes: restamped(draft, path, pair.bytes, bytes && { bytes, racyFrom: Infinity }) };
  }

  /** For a reflog that both sides added to: the folder's lines, and then those that only the store has. */
  joinedLog(pair: Pair): { path: string; bytes: Uint8Array } | undefined {
    const path = this.survey.absolute(pair.path);
    if (directionOf(pair) !== 'both' || !isReflog(this.inside(pair))) return undefined;
    const own = this.survey.sides.draft.readFile(path);
    if (own === undefined || pair.bytes === undefined) return undefined;
    const lines = [pair.bytes, own].flatMap((bytes) => splitLines(decodeText(bytes)));
    return { path, bytes: encodeText(joinLines([...new Set(lines)])) };
  }

  private matters(pair: Pair): boolean {
    const path = this.inside(pair);
    // The stash's log is the list of stashes.
    return involvesLeaf(pair) && !isTrace(path) && (!isReflog(path) || path.endsWith('logs/refs/stash'));
  }

  /** The ref that HEAD names in the store. If it names another in the folder, HEAD itself has changed. */
  private checkedOutBranches(): string[] {
    const head = this.survey.sides.base.readFile(this.absolute('HEAD'));
    return /^ref: (.+)/.exec(head ? decodeText(head) : '')?.slice(1) ?? [];
  }

  /** Compares two indexes by what they stage. */
  private byStaging(pair: Pair): Pair {
    const { draft, agreements } = this.survey.sides;
    const path = this.survey.absolute(pair.path);
    const isByBytes = (version: string): boolean => isLeaf(version) && !version.startsWith('index');
    const own =
      isByBytes(pair.inStore) || (isByBytes(pair.inFolder) && !pair.bytes) ? draft.readFile(path) : undefined;
    const inStore = own ? versionOfIndex(draft, path, own) : pair.inStore;
    let { inFolder } = pair;
    if (isByBytes(inFolder)) inFolder = pair.bytes ? versionOfIndex(draft, path, pair.bytes) : inStore;
    return { ...pair, inStore, inFolder, agreed: baseOf(agreements.get(pair.path), inStore, inFolder) };
  }

  private inside({ path }: Pair): string {
    return relativePath(this.top, path);
  }

  private absolute(name: string): string {
    return this.survey.absolute(joinPath(this.top, name));
  }
}

/** Takes a file that is gone from the side without a HEAD for one that is new on the other. */
function withoutRemoval(pair: Pair, head: Pair): Pair {
  const onEmptiedSide = head.inStore === ABSENT ? pair.inStore : pair.inFolder;
  return onEmptiedSide === ABSENT ? { ...pair, agreed: ABSENT } : pair;
}
