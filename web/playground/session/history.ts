import type { Head, LoggedCommit } from '../../client/index.ts';
import { shortId } from '../text.ts';
import { breathe, type Place } from './place.ts';
import { MOST_REFLOG_ENTRIES, readReflog } from './reflog.ts';
import { findRewrites, isRewrite, NO_REWRITES, type Rewrites } from './rewrites.ts';

/** Older commits than these are not read. */
export const MOST_COMMITS = 20_000;
export const KINDS = { heads: 'branch', remotes: 'remote', tags: 'tag' } as const;

export interface Label {
  readonly kind: 'branch' | 'remote' | 'tag';
  /** As `main` or `origin/main`. */
  readonly name: string;
  /** The commit that it leads to. */
  readonly oid: string;
}

/** The line from a commit's row down to a parent's. It leaves for `lane`, runs along it, and joins the parent. */
export interface Track {
  readonly child: number;
  readonly parent: number;
  readonly lane: number;
}

export interface Commit {
  readonly oid: string;
  readonly subject: string;
  /** Their rows. */
  readonly parents: readonly number[];
  readonly lane: number;
  readonly tracks: readonly Track[];
  /** Set if only a preview has it. */
  readonly isGhost?: boolean;
}

/** Commits by row, children before their parents. */
export interface Commits {
  readonly list: readonly Commit[];
  readonly rows: ReadonlyMap<string, number>;
  readonly rewrites: Rewrites;
  /** All that they were read from. As long as that is the same, so are they. */
  readonly source: string;
}

/** What keeps a commit: a branch, tag or remote branch, a detached HEAD alone, or nothing but the reflog. */
export const Keeper = { reflog: 0, head: 1, ref: 2 } as const;

export interface History {
  readonly commits: Commits;
  readonly labels: readonly Label[];
  /** A `Keeper` for each row. */
  readonly keepers: Uint8Array;
  /** The messages of HEAD's reflog, newest first. */
  readonly moves: readonly string[];
}

export async function readHistory(
  place: Place,
  { head, gitDir, commonDir }: { head: Head; gitDir: string; commonDir: string },
  earlier: History | undefined,
): Promise<History> {
  const labels = await readLabels(place);
  const branchLogs = labels.filter(({ kind }) => kind === 'branch').slice(0, MOST_REFLOG_ENTRIES);
  const [ofHead = [], ...ofBranches] = await Promise.all([
    readReflog(place, `${gitDir}/logs/HEAD`),
    ...branchLogs.map(({ name }) => readReflog(place, `${commonDir}/logs/refs/heads/${name}`)),
  ]);
  const remembered = [ofHead, ...ofBranches]
    .flat()
    .flatMap(({ from, to }) => [from, to])
    .filter((oid) => oid !== undefined);
  const oids = new Set([...labels.map(({ oid }) => oid), ...(head.oid ? [head.oid] : []), ...remembered]);
  const trunk = trunkOf(labels);
  const tips = [...(trunk ? [trunk] : []), ...[...oids].sort()];
  const named = new Set([head.oid, ...labels.map(({ oid }) => oid)]);
  const source = JSON.stringify([tips, ofHead.filter(isRewrite)]);
  let commits = earlier?.commits;
  // A commit that was not worth drawing may since have been checked out.
  const isMissing = (oid = ''): boolean => !!commits?.rewrites.interim.has(oid) && !commits.rows.has(oid);
  if (commits?.source !== source || [...named].some(isMissing)) {
    let logged = await readLog(place, tips, trunk);
    const rewrites = await findRewrites(place, logged, ofHead, ofBranches.flat());
    const worthDrawing = tips.filter((oid) => named.has(oid) || !rewrites.interim.has(oid));
    if (worthDrawing.length < tips.length) logged = await readLog(place, worthDrawing, trunk);
    commits = { ...inRows(logged), rewrites, source };
  }
  const moves = ofHead.map(({ message }) => message);
  return { commits, labels, keepers: keepersOf(commits, labels, head), moves };
}

/** A history with no commits, for where no graph is drawn. */
export async function readLabelsOnly(place: Place): Promise<History> {
  const commits = { ...inRows([]), rewrites: NO_REWRITES, source: '' };
  return { commits, labels: await readLabels(place), keepers: new Uint8Array(), moves: [] };
}

/** The newest commits that a branch, a tag or HEAD keeps. What only a reflog remembers is left out. */
export async function readKeptHistory(place: Place, head: Head | undefined, most: number): Promise<History> {
  const labels = await readLabels(place);
  const trunk = trunkOf(labels);
  const tips = [...new Set([...labels.map(({ oid }) => oid), ...(head?.oid ? [head.oid] : [])])];
  const commits = { ...inRows(await readLog(place, tips, trunk, most)), rewrites: NO_REWRITES, source: '' };
  return { commits, labels, keepers: keepersOf(commits, labels, head), moves: [] };
}

async function readLabels(place: Place): Promise<Label[]> {
  const format = '--format=%(refname) %(objectname) %(*objectname) %(symref)';
  const listing = await place.output(['for-each-ref', format, 'refs/heads', 'refs/remotes', 'refs/tags']);
  return [...listing.matchAll(/^refs\/(\w+)\/([^ ]+) (\w+) (\w*) $/gm)].map(
    ([, folder, name = '', own, peeled]) => ({
      kind: KINDS[folder as keyof typeof KINDS],
      name,
      oid: peeled || (own ?? ''),
    }),
  );
}

/** Where the main line starts. HEAD has no part in this, so a switch leaves the picture as it is. */
export function trunkOf(labels: readonly Label[]): string | undefined {
  const isMain = ({ name }: Label): boolean => /^(origin\/)?(main|master|trunk)$/.test(name);
  // Labels are listed with branches first, then remote branches, then tags.
  return (labels.find(isMain) ?? labels[0])?.oid;
}

async function readLog(
  place: Place,
  tips: string[],
  trunk: string | undefined,
  maxCount = MOST_COMMITS,
): Promise<readonly LoggedCommit[]> {
  if (tips.length === 0) return [];
  const { commits } = await place.git.repo(place.directory).log({
    revisions: tips,
    ignoreMissing: true,
    order: 'date',
    maxCount,
    graph: true,
    trunk,
  });
  await breathe();
  return commits;
}

function inRows(commits: readonly LoggedCommit[]): Pick<Commits, 'list' | 'rows'> {
  const rows = new Map(commits.map(({ oid }, row) => [oid, row]));
  const list = commits.map(({ oid, subject, graph }, child): Commit => {
    const tracks = (graph?.leaving ?? []).flatMap((line) => {
      const parent = rows.get(line.parent);
      return parent === undefined ? [] : { child, parent, lane: line.lane };
    });
    return { oid, subject, parents: tracks.map(({ parent }) => parent), lane: graph?.lane ?? 0, tracks };
  });
  return { list, rows };
}

export function keepersOf(
  { list, rows }: Commits,
  labels: readonly Label[],
  head: Head | undefined,
): Uint8Array {
  const keepers = new Uint8Array(list.length);
  const keep = (row: number | undefined, keeper: number): void => {
    if (row !== undefined) keepers[row] = Math.max(keepers[row] ?? 0, keeper);
  };
  keep(rows.get(head?.oid ?? ''), Keeper.head);
  for (const { oid } of labels) keep(rows.get(oid), Keeper.ref);
  list.forEach(({ parents }, row) => parents.forEach((parent) => keep(parent, keepers[row] ?? 0)));
  return keepers;
}

/** The rows of some commits and of all their ancestors. */
export function rowsReachedFrom({ list, rows }: Commits, oids: readonly string[]): Set<number> {
  const reached = new Set(oids.flatMap((oid) => rows.get(oid) ?? []));
  for (const row of reached) for (const parent of list[row]?.parents ?? []) reached.add(parent);
  return reached;
}

/** The commit that stands in for one that no ref keeps. */
export interface StandIn {
  /** A `successor` has replaced it. An `original` is what it was copied from, by a rebase that was taken back. */
  readonly kind: 'successor' | 'original';
  readonly row: number;
}

export function standInFor({ commits, keepers }: History, row: number): StandIn | undefined {
  const { list, rows, rewrites } = commits;
  const oid = list[row]?.oid ?? '';
  const own = keepers[row] ?? Keeper.ref;
  const keeperOf = (it: string): number => keepers[rows.get(it) ?? -1] ?? Keeper.reflog;
  /** Follows the successors up to one that is kept better than this commit, or to the last. */
  const latest = (first: string): string => {
    let last = first;
    while (keeperOf(last) <= own && rewrites.successors.has(last))
      last = rewrites.successors.get(last) ?? last;
    return last;
  };
  if (own === Keeper.ref) return undefined;
  const kind = rewrites.successors.has(oid) ? 'successor' : 'original';
  const other = latest(kind === 'successor' ? oid : (rewrites.originals.get(oid) ?? oid));
  const otherRow = rows.get(other);
  if (other === oid || otherRow === undefined) return undefined;
  // What a detached HEAD keeps is at risk, unless a ref keeps its successor.
  if (own === Keeper.head && (kind === 'original' || keeperOf(other) !== Keeper.ref)) return undefined;
  return { kind, row: otherRow };
}

/** How many commits only a detached HEAD keeps, and nothing has replaced. */
export function strandedBy(history: History): number {
  return history.keepers.filter((keeper, row) => keeper === Keeper.head && !standInFor(history, row)).length;
}

/** A name that no branch or tag has yet, such as `rescued` or `rescued-2`. */
export function freeName({ labels }: History, base: string): string {
  for (let number = 1; ; number++) {
    const name = number === 1 ? base : `${base}-${number}`;
    if (!labels.some((label) => label.name === name || label.name.startsWith(`${name}/`))) return name;
  }
}

/** A commit's short id, or its whole one if another commit starts alike. */
export function abbreviate({ commits }: History, oid: string): string {
  const short = shortId(oid);
  return commits.list.some((it) => it.oid !== oid && it.oid.startsWith(short)) ? oid : short;
}
