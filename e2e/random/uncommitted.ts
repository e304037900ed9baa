// Finds what was uncommitted before a line, and where it is afterwards. Native git and the files tell, not the engine.
import { createHash } from 'node:crypto';
import { encodeText } from '../../worker/primitives/text.ts';
import type { Comparison, Side, Situation, Step } from '../oracle/oracle.ts';

type State = Side['state'];

/** Some content at some path: a file, an index entry, or a file of a commit. An empty directory has no `oid`. */
export interface Piece {
  path: string;
  oid: string;
}

export interface Work extends Piece {
  kind: 'tracked' | 'untracked' | 'ignored';
}

/** Lists the files of HEAD, those of the newest stash and of an autostash, and the ignored files. */
const LISTING = `$ list() { git ls-tree -rz $1 2>/dev/null || :; }
  list HEAD; printf '\\n\\n'
  for it in $([ ! -e .git/logs/refs/stash ] || echo refs/stash; cat .git/MERGE_AUTOSTASH .git/rebase-merge/autostash 2>/dev/null || :); do
    list $it; list $it^2; list $it^3
  done
  printf '\\n\\n'; git ls-files -oiz --exclude-standard`;
const STASH_FILES = ['logs/refs/stash', 'MERGE_AUTOSTASH', 'rebase-merge/autostash'];

const EMPTY_DIRECTORY = 'an empty directory';

export const isWorkTreePath = (path: string) => /^repo\/(?!\.git\/)./.test(path);

export function indexEntries(state: State) {
  const rows = (state['repo/.git/index'] ?? '').matchAll(/^\d+ (\w+) (\d)\t(.*) {2}flags (\w+)$/gm);
  return [...rows].map(([, oid, stage, path, flags]) => ({ path, oid, isConflict: stage !== '0', flags }));
}

function blobId(described: string) {
  if (described === EMPTY_DIRECTORY) return '';
  const bytes = encodeText(described.replace(/^(\(executable\)\n|a symlink to )/, ''));
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

function files(state: State): Piece[] {
  const paths = Object.keys(state).filter(isWorkTreePath);
  return paths.map((path) => ({ path: path.slice('repo/'.length), oid: blobId(state[path]) }));
}

function readListing(text = '') {
  const [committed = '', stashed = '', ignored = ''] = text.split('\n\n');
  const pieces = (tree: string) =>
    [...tree.matchAll(/blob (\w+)\t([^\0]*)/g)].map(([, oid, path]) => ({ path, oid }));
  return { committed: pieces(committed), stashed: pieces(stashed), ignored: ignored.split('\0') };
}

const holds = (pieces: Piece[], { path, oid }: Piece) =>
  pieces.some((it) => it.path === path && it.oid === oid);

/** What each side has destroyed, in the last of the steps, of the work that HEAD did not hold. */
export async function destroyedWork(situation: Situation, steps: Step[], options: Comparison, before: State) {
  const sides = await situation.compare(
    [...steps.slice(0, -1), LISTING, ...steps.slice(-1), LISTING],
    options,
  );
  const { committed, ignored } = readListing(sides.git.outputs.at(-3)?.stdout);
  const staged = indexEntries(before);
  const kindOf = (path: string): Work['kind'] => {
    if (staged.some((entry) => entry.path === path)) return 'tracked';
    return ignored.includes(path) ? 'ignored' : 'untracked';
  };
  const present = [...files(before), ...staged.filter(({ isConflict }) => !isConflict)];
  const work = present
    .filter((it) => !holds(committed, it))
    .map(({ path, oid }) => ({ path, oid, kind: kindOf(path) }));

  const destroyedBy = ({ state, outputs }: Side): Work[] => {
    const after = readListing(outputs.at(-1)?.stdout);
    const hasStashed = STASH_FILES.some((name) => state[`repo/.git/${name}`] !== before[`repo/.git/${name}`]);
    const left = [
      ...files(state),
      ...indexEntries(state),
      ...after.committed,
      ...(hasStashed ? after.stashed : []),
    ];
    // Content that has turned up at a new path was moved there.
    const arrived = left.filter((it) => it.oid !== '' && !holds([...present, ...committed], it));
    return work.filter((it) => !holds(left, it) && !arrived.some(({ oid }) => oid === it.oid));
  };
  return { committed, byGit: destroyedBy(sides.git), byEngine: destroyedBy(sides.engine) };
}
