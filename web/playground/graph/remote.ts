import type { Git } from '../../client/index.ts';
import { baseName, resolvePath } from '../paths.ts';
import { MOST_COMMITS, rowsReachedFrom, type History, type Label } from '../session/history.ts';
import { Place } from '../session/place.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { counted } from '../text.ts';
import type { Remark, Row } from './commit-row.ts';
import { readSketch, rowsOf, type Sketch } from './sketch.ts';

const NOT_FETCHED: Remark = { look: 'caution', text: 'not fetched', sentence: 'you have not fetched it' };

/** A remote that is a directory of the store, as it really is. */
export interface Remote {
  readonly directory: string;
  /** What the learner's repository calls it. Undefined before it is cloned or added. */
  readonly name: string | undefined;
  readonly sketch: Sketch;
  readonly rows: readonly Row[];
  /** A sentence for each branch of which the learner's remote branch is out of date. */
  readonly lags: readonly string[];
}

/** Reads the lesson's remote, or else `origin`, or else the first that is in the store. */
export async function readRemote(
  git: Git,
  snapshot: Snapshot | undefined,
  ofLesson: string | undefined,
): Promise<Remote | undefined> {
  const known = snapshot ? remotesInStore(snapshot) : [];
  const directory = ofLesson ?? (known.find(({ name }) => name === 'origin') ?? known[0])?.directory;
  if (directory === undefined || directory === snapshot?.top) return undefined;
  const place = new Place(git, directory);
  // A directory that is no repository would be taken for a part of the one around it.
  const gitDir = await place.attempt('rev-parse', '--absolute-git-dir').catch(() => undefined);
  if (gitDir !== `${directory}\n` && gitDir !== `${directory}/.git\n`) return undefined;

  const sketch = await readSketch(place, undefined, MOST_COMMITS);
  const name = known.find((it) => it.directory === directory)?.name;
  if (name === undefined || snapshot === undefined)
    return { directory, name, sketch, rows: rowsOf(sketch, () => []), lags: [] };
  return { directory, name, sketch, ...compare(sketch, name, snapshot.history) };
}

export function titleOf({ name, directory }: Remote): string {
  return name ?? baseName(directory);
}

/** Where a remote's address leads in the store. Undefined for a server's. */
export function directoryOf(url: string, top: string): string | undefined {
  const path = url.replace(/^file:\/\//, '');
  return /^[^/]*:/.test(path) ? undefined : resolvePath(top, path);
}

function remotesInStore({ remotes, top }: Snapshot): { name: string; directory: string }[] {
  return remotes.flatMap(({ name, url }) => {
    const directory = directoryOf(url, top);
    return directory === undefined ? [] : { name, directory };
  });
}

function compare(sketch: Sketch, name: string, own: History): Pick<Remote, 'rows' | 'lags'> {
  const branches = sketch.history.labels.filter(({ kind }) => kind === 'branch');
  const records = own.labels.filter((it) => it.kind === 'remote' && it.name.startsWith(`${name}/`));
  const recordOf = (branch: Label): Label | undefined =>
    records.find((it) => it.name === `${name}/${branch.name}`);
  const stale = records.filter(
    (it) => !branches.some((branch) => recordOf(branch) === it && branch.oid === it.oid),
  );
  const gone = records.filter((it) => !branches.some((branch) => recordOf(branch) === it));
  const lags = [
    ...branches.flatMap((branch) => lagOf(branch, recordOf(branch), sketch.history) ?? []),
    ...gone.map((it) => `${it.name} is gone from the remote`),
  ];
  const rows = rowsOf(sketch, (oid) => [
    ...stale.filter((it) => it.oid === oid).map(remarkOnRecord),
    ...(own.commits.rows.has(oid) ? [] : [NOT_FETCHED]),
  ]);
  return { rows, lags };
}

function remarkOnRecord({ name }: Label): Remark {
  return { look: 'ghost', text: `your ${name}`, sentence: `your ${name} is still here` };
}

/** How the learner's record of a branch differs from the branch. */
function lagOf(branch: Label, record: Label | undefined, { commits }: History): string | undefined {
  if (record === undefined) return `${branch.name} is not fetched yet`;
  if (record.oid === branch.oid) return undefined;
  const real = rowsReachedFrom(commits, [branch.oid]);
  if (!real.has(commits.rows.get(record.oid) ?? -1)) return `${branch.name} was rewritten since you fetched`;
  const behind = real.size - rowsReachedFrom(commits, [record.oid]).size;
  return `your ${record.name} is ${counted(behind, 'commit')} behind`;
}
