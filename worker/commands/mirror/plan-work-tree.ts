import { basename, dirname, joinPath, leadingDirectories } from '../../primitives/path.ts';
import { lastMatch, parsePatterns, Pattern } from '../../repository/rules/patterns.ts';
import type { TreeNode } from '../../storage/nodes.ts';
import { ABSENT, DIRECTORY } from './agreements.ts';
import type { FolderEntry } from './folder/folder.ts';
import { directionOf, isLeaf, type Pair } from './pair.ts';
import { planGitDir } from './plan-git-dir.ts';
import { fileConflict, type Plan } from './plan.ts';
import type { Place, Survey } from './survey.ts';
import { together } from './together.ts';
import { Tracking } from './tracking.ts';

/** What holds for the entries of a directory. Patterns match the store's paths, without their first slash. */
interface Rules {
  readonly tracking: Tracking | undefined;
  readonly ignore: readonly Pattern[];
  readonly isIgnored: boolean;
  /** Whether the directory is a file on the other side. Nothing in it can then be decided by itself. */
  readonly isContested: boolean;
}

/** A pair, with all that is below it. */
interface Branch {
  readonly pair: Pair;
  readonly tracking: Tracking | undefined;
  readonly children: readonly Branch[];
}

/** The files of a bare repository. */
const GIT_DIR_PARTS = ['HEAD', 'objects', 'refs'];

/** Walks both sides from the top, and decides about each path. */
export class WorkTreePlanner {
  /** The paths that were left out as unchanged in the store. */
  readonly passedOver = new Set<string>();
  private readonly survey: Survey;
  private readonly excluded: readonly Pattern[];

  constructor(
    private readonly plan: Plan,
    /** The store's directory after the last sync. If given, only what has changed since is looked at. */
    private readonly since: TreeNode | undefined,
  ) {
    this.survey = plan.survey;
    this.excluded = (this.survey.sides.settings.exclude ?? []).map((text) => new Pattern(text, '', '', 0));
  }

  async run(): Promise<void> {
    const { draft, settings } = this.survey.sides;
    const top: Pair = {
      path: '',
      node: draft.lstat(settings.dir),
      entry: { type: 'directory' },
      isRacy: false,
      bytes: undefined,
      inStore: DIRECTORY,
      inFolder: DIRECTORY,
      agreed: DIRECTORY,
    };
    const branches = await this.walk(top, this.rulesAbove(), this.since);
    const incoming: Branch[] = [];
    for (const branch of branches) this.decide(branch, incoming);

    const trackings = new Map(incoming.map(({ pair, tracking }) => [pair.path, tracking]));
    const pairs = await this.plan.load(incoming.map(({ pair }) => pair));
    const received = this.plan.receive(pairs, (pair) =>
      trackings.get(pair.path)?.staged(this.survey.absolute(pair.path), pair),
    );
    for (const path of received) this.plan.received.add(path);
  }

  /** The mirror's directory may lie within a work tree. */
  private rulesAbove(): Rules {
    const { sides } = this.survey;
    let rules: Rules = { tracking: undefined, ignore: [], isIgnored: false, isContested: false };
    for (const directory of leadingDirectories(sides.settings.dir).map((it) => it || '/')) {
      rules = withRepository(rules, Tracking.at(sides, directory));
      const file = joinPath(directory, '.gitignore');
      if (rules.tracking) rules = withIgnoreFile(rules, file, sides.draft.readFile(file));
    }
    return rules;
  }

  private async walk(directory: Pair, outer: Rules, since: TreeNode | undefined): Promise<Branch[]> {
    const { survey, plan } = this;
    const { draft, settings } = survey.sides;
    let places = (await survey.placesIn(directory)) ?? [];
    const named = (name: string): Place | undefined => places.find(({ path }) => basename(path) === name);
    const before = (place: Place): TreeNode | undefined =>
      since?.type === 'directory' ? since.entries.get(basename(place.path)) : undefined;
    const isDue = (place: Place): boolean => {
      const isUnchanged = since !== undefined && place.node === before(place);
      if (isUnchanged) this.passedOver.add(place.path);
      return !isUnchanged;
    };

    const mirrorsGit = settings.contents !== 'work-tree' && !outer.isContested;
    // Within a work tree, such files are more likely a project's own, as a test's fixture is.
    const mayBeBare = directory.path === '' || outer.tracking === undefined;
    if (mirrorsGit && mayBeBare && GIT_DIR_PARTS.every(named)) {
      await planGitDir(plan, directory);
      return [];
    }

    // The repository comes first, since its index and rules say what else is to come in.
    let rules = outer;
    const branches: Branch[] = [];
    const dotGit = named('.git');
    if (dotGit) {
      if (mirrorsGit && isDue(dotGit)) branches.push(...(await this.visitDotGit(dotGit)));
      const tracking = outer.isContested
        ? undefined
        : Tracking.at(survey.sides, survey.absolute(directory.path));
      tracking?.followIndex(plan);
      rules = withRepository(rules, tracking);
    }
    if (rules.tracking && !rules.isContested) {
      places = places.map((place) => ({ ...place, node: draft.lstat(survey.absolute(place.path)) }));
    }

    const ignoreFile = named('.gitignore');
    if (ignoreFile) {
      const file = survey.absolute(ignoreFile.path);
      const pair = (await this.visit(ignoreFile, { ...rules, ignore: [], isIgnored: false }))?.pair;
      const isNewer = pair?.bytes !== undefined && directionOf(pair) !== 'out';
      rules = withIgnoreFile(rules, file, isNewer ? pair.bytes : draft.readFile(file));
    }

    const due = places.filter((place) => basename(place.path) !== '.git' && isDue(place));
    const found = await together(due, (place) => this.visit(place, rules, before(place)));
    return [...branches, ...found.filter((branch) => branch !== undefined)];
  }

  /** In a submodule, `.git` is a file like any other. */
  private async visitDotGit(place: Place): Promise<Branch[]> {
    const found = await this.survey.look(place);
    const pair = found && (await this.survey.compare(place, found.entry));
    if (pair === undefined) return [];
    if (!isLeaf(pair.inStore) && !isLeaf(pair.inFolder)) {
      await planGitDir(this.plan, pair);
    } else if (isContested(pair)) {
      const message = `'${pair.path}' is a directory on one side and a file on the other`;
      this.survey.skipped.push({ path: pair.path, reason: 'in-the-way', message });
    } else if (directionOf(pair) === 'in') {
      this.plan.receive(await this.plan.load([pair]));
      this.plan.received.add(pair.path);
    } else {
      return [{ pair, tracking: undefined, children: [] }];
    }
    return [];
  }

  private async visit(place: Place, rules: Rules, since?: TreeNode): Promise<Branch | undefined> {
    const { survey } = this;
    const { path, node } = place;
    const { agreements, settings } = survey.sides;
    const { tracking } = rules;
    const found = await survey.look(place);
    if (found === undefined || this.isHiddenSymlink(place, found.entry, tracking)) return undefined;

    const isDirectory = (node ?? found.entry)?.type === 'directory';
    if (this.isExcluded(path, isDirectory)) {
      return undefined;
    }
    const absolute = survey.absolute(path);
    const isIgnored =
      rules.isIgnored || lastMatch(rules.ignore, absolute.slice(1), isDirectory, false)?.negated === false;
    const isForeign = node === undefined && agreements.get(path) === undefined;
    if (isIgnored && isForeign && settings.ignored !== 'include' && !tracking?.tracks(absolute))
      return undefined;

    const pair = await survey.compare(place, found.entry);
    if (pair === undefined) return undefined;
    const hasChildren = [pair.inStore, pair.inFolder].includes(DIRECTORY) || agreements.in(path).size > 0;
    const inner = { ...rules, isIgnored, isContested: rules.isContested || isContested(pair) };
    // Only where both sides are directories can the unchanged be passed over.
    const below = pair.inStore === pair.inFolder ? since : undefined;
    return { pair, tracking, children: hasChildren ? await this.walk(pair, inner, below) : [] };
  }

  private isExcluded(path: string, isDirectory: boolean): boolean {
    return lastMatch(this.excluded, path, isDirectory, false)?.negated === false;
  }

  /** A folder without symlinks shows one as a copy of what it leads to, or not at all. So the path is left alone. */
  private isHiddenSymlink(
    { path, node }: Place,
    entry: FolderEntry | undefined,
    tracking: Tracking | undefined,
  ): boolean {
    const { abilities, agreements } = this.survey.sides;
    if (abilities.symlinks) return false;
    if (node?.type !== 'symlink') {
      return (
        node === undefined &&
        (entry?.type === 'symlink' || Boolean(tracking?.isSymlink(this.survey.absolute(path))))
      );
    }
    if (entry === undefined || (agreements.get(path)?.version ?? ABSENT) !== ABSENT) {
      this.survey.skipped.push({
        path,
        reason: 'symlink',
        message: `the folder cannot hold the symlink '${path}'`,
      });
    }
    return true;
  }

  private decide(branch: Branch, incoming: Branch[]): void {
    const { plan } = this;
    const { pair, children } = branch;
    const direction = directionOf(pair);
    const whole = isContested(pair) ? flatten(branch) : [branch];
    const pairs = whole.map((it) => it.pair);
    const isConflict =
      direction === 'both' || pairs.some((it) => ![direction, 'nowhere'].includes(directionOf(it)));
    if (isConflict && !plan.concedes(fileConflict(pair), pairs)) return;

    for (const each of whole.filter((it) => directionOf(it.pair) !== 'nowhere')) {
      if (isConflict || direction === 'in') incoming.push(each);
      else plan.files.push(each.pair);
    }
    if (!isContested(pair)) for (const child of children) this.decide(child, incoming);
    plan.agree(pairs);
  }
}

function isContested({ inStore, inFolder }: Pair): boolean {
  return [inStore, inFolder].includes(DIRECTORY) && [inStore, inFolder].some(isLeaf);
}

function flatten(branch: Branch): Branch[] {
  return [branch, ...branch.children.flatMap(flatten)];
}

/** The rules of a work tree end where another begins. */
function withRepository(rules: Rules, tracking: Tracking | undefined): Rules {
  return tracking ? { ...rules, tracking, ignore: tracking.outerPatterns(), isIgnored: false } : rules;
}

function withIgnoreFile(rules: Rules, path: string, bytes: Uint8Array | undefined): Rules {
  if (bytes === undefined) return rules;
  return { ...rules, ignore: [...rules.ignore, ...parsePatterns(bytes, dirname(path).slice(1), path)] };
}
