import { isDeepStrictEqual } from 'node:util';
import type { Comparison, Side, Situation, Step } from '../oracle/oracle.ts';

/** The first line of a sequence after which git and the engine differ. */
export interface Parting {
  readonly situation: Situation;
  readonly options: Comparison;
  /** The steps up to and with that line. */
  readonly steps: Step[];
  /** The state that both had before it. */
  readonly before: Side['state'];
  readonly git: Side;
  readonly engine: Side;
}

/** What git says when it trips over a path, mostly a file and a directory of one name, and leaves its work half done. */
const BREAKDOWN = new RegExp(
  [
    'unable to write file',
    'cannot create directory at',
    'is beyond a symbolic link',
    'cannot add to the index',
    'cache entry has null sha1',
    'Could not reset index file',
    'could not reset --hard',
    'already exists in working directory',
    '^BUG: ',
  ].join('|'),
  'm',
);

/** The cases of the full run that differ for a reason of their own. docs/compatibility.md has each. */
export const KNOWN_DIFFERENCES: Record<number, string> = {
  450: 'in a sparse checkout, a rebase by git destroys an untracked file',
  536: "git's `mv -k` changes the index for a file that it could not move",
  976: "git's `stash -u` leaves behind a directory that has taken a staged file's place",
  1380: 'git cannot reword an empty commit that it has fast-forwarded to',
  1681: 'after a conflicting `stash pop`, git marks a file outside the sparse checkout as not skipped',
  1818: 'git cannot commit the path of a file that has become a directory',
};

const lastOf = ({ outputs }: Side) => outputs.at(-1) ?? { exitCode: 0, stdout: '', stderr: '' };
const differing = (a: Side['state'], b: Side['state']) =>
  [...new Set([...Object.keys(a), ...Object.keys(b)])].filter((path) => a[path] !== b[path]);

/** Whether the engine refused the line, and changed nothing but perhaps ORIG_HEAD and HEAD's reflog. */
function refusedCleanly({ before, engine }: Parting) {
  const changed = differing(before, engine.state);
  return (
    lastOf(engine).exitCode !== 0 && changed.every((path) => /\.git\/(ORIG_HEAD|logs\/HEAD)$/.test(path))
  );
}

/** Whether git gave the same refusal, but only after it had changed something. */
function gitRefusedLate(parting: Parting) {
  const [git, engine] = [lastOf(parting.git), lastOf(parting.engine)];
  const start = (text: string) => text.split('\n')[0];
  const isSame = git.exitCode === engine.exitCode && start(git.stderr) === start(engine.stderr);
  return isSame && git.stderr !== '' && refusedCleanly(parting);
}

/** Whether git destroyed something untracked that it did not stash, and the engine refused or did all but that. */
async function gitLostWork(parting: Parting) {
  const { situation, options, steps, before, git, engine } = parting;
  const listings = ['$ git ls-files -oz', ...steps.slice(-1), '$ git ls-tree -rz --name-only stash^3 || :'];
  const { outputs } = (await situation.compare([...steps.slice(0, -1), ...listings], options)).git;
  const [untracked = [], , stashed = []] = outputs
    .slice(-3)
    .map(({ stdout }) => stdout.split('\0').map((path) => `repo/${path}`));
  const isUnsaved = (path: string) =>
    path.endsWith('/') || (untracked.includes(path) && !stashed.includes(path));
  const lost = differing(before, git.state).filter((path) => path in before && isUnsaved(path));
  if (refusedCleanly(parting)) return lost.length > 0;
  const isKept = (path: string) => lost.includes(path) && engine.state[path] === before[path];
  return lastOf(git).exitCode === lastOf(engine).exitCode && differing(git.state, engine.state).every(isKept);
}

/** Whether git, putting a line back on the to-do list, has noted the one before as done twice. That is all. */
function gitMiscounted({ git, engine }: Parting) {
  const done = 'repo/.git/rebase-merge/done';
  const [theirs = '', ours = ''] = [git.state[done], engine.state[done]];
  const isRepeated = theirs.startsWith(ours) && ours.includes(theirs.slice(ours.length));
  return isRepeated && isDeepStrictEqual(differing(git.state, engine.state), [done]);
}

/**
 * Whether all that differs is the stored skip-worktree bit of files that are there. Git clears that bit whenever it
 * reads the index, and whether it then saves the index depends on the files' timestamps.
 */
function differsInStaleBits({ git, engine }: Parting) {
  const asRead = ({ state }: Side) => ({
    ...state,
    'repo/.git/index': state['repo/.git/index']?.replace(
      /\t(.*) {2}flags 40000000$/gm,
      (entry, path: string) => (`repo/${path}` in state ? `\t${path}  flags 0` : entry),
    ),
  });
  const isSameExit = lastOf(git).exitCode === lastOf(engine).exitCode;
  return isSameExit && isDeepStrictEqual(asRead(git), asRead(engine));
}

/** Whether the two agree once a rename is followed only where there is just one pair of files to choose. */
async function renamesWereTied({ situation, options, steps }: Parting) {
  const line = ['-c', 'merge.renameLimit=1', ...(steps.at(-1) ?? [])];
  const { git, engine } = await situation.compare([...steps.slice(0, -1), line], options);
  const isGuide = (path: string) => path.endsWith('.backup');
  return (
    lastOf(git).stderr.includes('rename detection was skipped') &&
    differing(git.state, engine.state).every(isGuide)
  );
}

/** Why a case is counted apart, if it is. Each reason is checked on the case itself. */
export async function reasonToCountApart(parting: Parting): Promise<string | undefined> {
  const { exitCode, stderr } = lastOf(parting.git);
  if (differsInStaleBits(parting)) return 'a stale skip-worktree bit';
  if (exitCode === -1 || (exitCode !== 0 && BREAKDOWN.test(stderr))) return 'git broke down';
  if (gitRefusedLate(parting)) return 'git refused half-way';
  if (gitMiscounted(parting)) return 'git miscounted';
  if (await gitLostWork(parting)) return 'git lost work';
  return (await renamesWereTied(parting)) ? 'renames were tied' : undefined;
}
