import { breathe, type Place } from './place.ts';

/** Beyond this many, edited files are not hashed, and so have no id to show. */
const MOST_HASHED = 200;

/** One path in the three trees. A version is its blob's id, and undefined where the file is absent. */
export interface FileState {
  readonly path: string;
  readonly head: string | undefined;
  readonly index: string | undefined;
  /** Empty for an edited file that was not hashed. */
  readonly work: string | undefined;
  /** Whether the index differs from HEAD, if only in mode. */
  readonly staged: boolean;
  /** Whether the work tree differs from the index. */
  readonly unstaged: boolean;
  /** `hidden` is left out of the work tree by a sparse checkout. */
  readonly kind: 'tracked' | 'untracked' | 'conflicted' | 'hidden';
}

export function isChanged({ staged, unstaged }: FileState): boolean {
  return staged || unstaged;
}

/** Every path that is in one of the three trees and is not ignored, in order. */
export async function readFileStates(place: Place): Promise<FileState[]> {
  const [index, status] = await Promise.all([
    place.output(['ls-files', '--stage', '-t', '-z']),
    place.output(['status', '--porcelain=v2', '-z', '--untracked-files=all', '--no-renames']),
  ]);
  const files = new Map<string, FileState>();
  for (const [, tag, oid, stage, path = ''] of index.matchAll(/(\w) \d+ (\w+) (\d)\t([^\0]*)\0/g)) {
    const kind = tag === 'S' ? 'hidden' : 'tracked';
    const work = kind === 'hidden' ? undefined : oid;
    if (stage === '0')
      files.set(path, { path, head: oid, index: oid, work, staged: false, unstaged: false, kind });
  }
  await breathe();

  const unhashed: FileState[] = [];
  for (const record of status.split('\0')) {
    const { state, isRegular } = parseRecord(record, files) ?? {};
    if (state === undefined) continue;
    files.set(state.path, state);
    if (state.work === '' && isRegular && unhashed.length < MOST_HASHED) unhashed.push(state);
  }
  const paths = unhashed.map(({ path }) => path);
  const oids = paths.length > 0 ? (await place.attempt('hash-object', '--', ...paths))?.split('\n') : [];
  unhashed.forEach((state, at) => files.set(state.path, { ...state, work: oids?.[at] ?? '' }));
  return [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

function parseRecord(
  record: string,
  known: ReadonlyMap<string, FileState>,
): { state: FileState; isRegular: boolean } | undefined {
  const fields = record.split(' ');
  const pathFrom = (field: number): string => fields.slice(field).join(' ');
  const version = (oid = '0'): string | undefined => (/^0+$/.test(oid) ? undefined : oid);

  if (fields[0] === '?') {
    const path = pathFrom(1).replace(/\/$/, '');
    const { head, staged = false } = known.get(path) ?? {};
    const state = {
      path,
      head,
      index: undefined,
      work: '',
      staged,
      unstaged: true,
      kind: 'untracked',
    } as const;
    return { state, isRegular: !record.endsWith('/') };
  }
  if (fields[0] === 'u') {
    const [mode = '', , ours] = fields.slice(6);
    const versions = { head: version(ours), index: undefined, work: version(mode) && '' };
    const state = {
      path: pathFrom(10),
      ...versions,
      staged: true,
      unstaged: true,
      kind: 'conflicted',
    } as const;
    return { state, isRegular: mode.startsWith('100') };
  }
  if (fields[0] !== '1') return undefined;
  const [, letters = '', , , , mode = '', head, index] = fields;
  const path = pathFrom(8);
  const staged = letters[0] !== '.';
  const unstaged = letters[1] !== '.';
  const { kind = 'tracked', work: asIndexed } = known.get(path) ?? {};
  const work = unstaged ? version(mode) && '' : asIndexed;
  const state = { path, head: version(head), index: version(index), work, staged, unstaged, kind };
  return { state, isRegular: mode.startsWith('100') };
}
