import { isWithin } from '../paths.ts';
import { isChanged, type FileState } from '../session/file-states.ts';
import type { Place } from '../session/place.ts';
import type { Check } from './lesson.ts';

/** A mark at the start of a revision. */
export const MARK = /^\$([\w-]+)/;
const REVISION_FIELDS = ['revision', 'as', 'commit', 'since', 'in'];

/** What is known of a lesson's repository at the end of its set-up. */
export interface Start {
  /** The commit of each mark. */
  readonly marks: Readonly<Record<string, string>>;
  /** The length of HEAD's reflog. */
  readonly moves: number;
}

/** The repository as checks see it. */
export interface Subject {
  readonly place: Place;
  readonly start: Start;
  readonly files: readonly FileState[];
}

/** The fields of a check that hold revisions. */
export function revisionsIn(check: Check): [field: string, revision: string][] {
  return Object.entries(check).flatMap(([key, value]) =>
    REVISION_FIELDS.includes(key) ? [[key, String(value)]] : [],
  );
}

export async function allHold(checks: readonly Check[], subject: Subject): Promise<boolean> {
  for (const check of checks) if ((await holds(check, subject)) === (check.not ?? false)) return false;
  return true;
}

/** The lines of HEAD's reflog, oldest first. */
export async function movesOfHead(place: Place): Promise<string[]> {
  return (await place.readText(`${place.directory}/.git/logs/HEAD`))?.split('\n').slice(0, -1) ?? [];
}

/** A check on a revision that does not exist does not hold. */
async function holds(check: Check, subject: Subject): Promise<boolean> {
  const { place, files } = subject;
  const commit = (revision: string): Promise<string | undefined> => commitOf(revision, subject);
  const under = (path = ''): FileState[] => files.filter((file) => path === '' || isWithin(path, file.path));
  switch (check.check) {
    case 'on-branch': {
      const { branch } = await place.git.repo(place.directory).head();
      return branch !== undefined && branch === (check.branch ?? branch);
    }
    case 'detached':
      return (await place.git.repo(place.directory).head()).ref === undefined;
    case 'same-commit': {
      const oid = await commit(check.revision);
      return oid !== undefined && oid === (await commit(check.as));
    }
    case 'contains': {
      const tip = await commit(check.revision);
      const oid = await commit(check.commit);
      return Boolean(
        tip && oid && (await place.attempt('merge-base', '--is-ancestor', oid, tip)) !== undefined,
      );
    }
    case 'kept': {
      const oid = await commit(check.commit);
      return Boolean(
        oid && (await place.attempt('for-each-ref', '--contains', oid, 'refs/heads', 'refs/tags')),
      );
    }
    case 'commits': {
      const tip = await commit(check.revision);
      const since = check.since && (await commit(check.since));
      if (tip === undefined || (check.since && !since)) return false;
      return (
        Number(await place.attempt('rev-list', '--count', since ? `${since}..${tip}` : tip)) >= check.atLeast
      );
    }
    case 'upstream': {
      const ref = `refs/heads/${check.branch}`;
      return (await place.attempt('for-each-ref', '--format=%(upstream:short)', ref)) === `${check.is}\n`;
    }
    case 'visited': {
      const oid = await commit(check.commit);
      return (await movesOfHead(place)).slice(subject.start.moves).some((line) => line.split(' ')[1] === oid);
    }
    case 'committed-while-detached':
      return committedWhileDetached(subject);
    case 'file': {
      const text = (await readFile(check.path, check.in ?? 'work-tree', subject))?.normalize();
      if (text === undefined || !text.includes(check.contains?.normalize() ?? '')) return false;
      return check.equals === undefined || text === check.equals.normalize();
    }
    case 'hidden':
      return under(check.path).length > 0 && under(check.path).every(({ kind }) => kind === 'hidden');
    case 'clean':
      return !under(check.path).some(isChanged);
    case 'conflicted':
      return under(check.path).some(({ kind }) => kind === 'conflicted');
  }
}

function commitOf(revision: string, { place, start }: Subject): Promise<string | undefined> {
  return place.commit(revision.replace(MARK, (all, name: string) => start.marks[name] ?? all));
}

async function readFile(path: string, tree: string, subject: Subject): Promise<string | undefined> {
  const { place } = subject;
  if (tree === 'work-tree') return place.readText(`${place.directory}/${path}`).catch(() => undefined);
  const source = tree === 'index' ? ':0' : await commitOf(tree, subject);
  return source && place.attempt('cat-file', 'blob', `${source}:${path}`);
}

/** Goes back through the reflog, in which a switch away from a detached HEAD names a commit and not a branch. */
async function committedWhileDetached({ place, start }: Subject): Promise<boolean> {
  let isDetached = (await place.git.repo(place.directory).head()).ref === undefined;
  for (const line of (await movesOfHead(place)).slice(start.moves).reverse()) {
    const left = /\tcheckout: moving from (\S+) to /.exec(line)?.[1];
    if (left !== undefined) isDetached = /^[\da-f]{40}$/.test(left);
    else if (isDetached && /\tcommit[: ]/.test(line)) return true;
  }
  return false;
}
