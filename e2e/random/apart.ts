// A random case may end otherwise than with git only if two things hold. The state that git left shows a fault of
// git's, and ours keeps a rule: nothing changed, or every uncommitted byte is kept. No message and no seed decides.
import { isDeepStrictEqual } from 'node:util';
import type { Comparison, Side, Situation, Step } from '../oracle/oracle.ts';
import { destroyedWork, indexEntries, isWorkTreePath, type Piece, type Work } from './uncommitted.ts';

type State = Side['state'];

/** The first line of a sequence after which git and the engine differ. */
export interface Parting {
  readonly situation: Situation;
  readonly options: Comparison;
  /** The steps up to and with that line. */
  readonly steps: Step[];
  /** The state that both had before it. */
  readonly before: State;
  readonly git: Side;
  readonly engine: Side;
}

interface Facts extends Parting {
  readonly line: string;
  /** The files of HEAD before the line. */
  readonly committed: Piece[];
  /** The work that git destroyed, and the line did not give up. */
  readonly lostByGit: Work[];
  /** Whether the engine changed nothing. */
  readonly isUnchanged: boolean;
  /** Whether the engine kept every uncommitted byte that the line did not give up. */
  readonly isAllKept: boolean;
}

/** Lines that give up uncommitted work wherever they reach. */
const DISCARDS_ALL =
  /^(clean|rm|restore)\b|^(mv|checkout|switch) (.* )?(-[a-z]*f[a-z]*|--force|--discard-changes)( |$)|^checkout .*-- |^reset --hard/;
/** Lines that give up changes to tracked files only. */
const DISCARDS_TRACKED = / --(abort|skip)$/;
/** A command that fails may still note where HEAD was. */
const NOTES = /\.git\/(ORIG_HEAD|logs\/HEAD)$/;
/** The files by which git marks a stop that it can go on from. */
const STOP_MARKS = /\.git\/((MERGE|CHERRY_PICK|REVERT|REBASE)_HEAD|rebase-merge\/done)$/;
const KILLED = -1;

const exitCodeOf = ({ outputs }: Side) => outputs.at(-1)?.exitCode ?? 0;
const differing = (a: State, b: State) => Object.keys({ ...a, ...b }).filter((path) => a[path] !== b[path]);
const changes = (before: State, { state }: Side) =>
  differing(before, state).filter((path) => !NOTES.test(path));
const hasConflicts = (state: State) => indexEntries(state).some(({ isConflict }) => isConflict);
const exitAlike = ({ git, engine }: Parting) => exitCodeOf(git) === exitCodeOf(engine);

async function factsOf(parting: Parting): Promise<Facts> {
  const { situation, steps, options, before, git, engine } = parting;
  const line = [steps.at(-1) ?? []].flat().join(' ');
  const isGivenUp = ({ kind }: Work) => kind === 'tracked' && DISCARDS_TRACKED.test(line);
  // A checkout or a merge that succeeds is meant to replace ignored files and empty directories.
  const mayReplace = exitCodeOf(git) === 0 && !line.startsWith('stash');
  const isExpendable = ({ kind, oid }: Work) => mayReplace && (kind === 'ignored' || oid === '');
  const { committed, byGit, byEngine } = await destroyedWork(situation, steps, options, before);
  return {
    ...parting,
    line,
    committed,
    lostByGit: DISCARDS_ALL.test(line) ? [] : byGit.filter((it) => !isGivenUp(it) && !isExpendable(it)),
    isUnchanged: changes(before, engine).length === 0,
    isAllKept: byEngine.every((it) => isGivenUp(it) || it.oid === ''),
  };
}

/** Git destroyed work. The engine refused and moved no ref, or did what git did and spared that work. */
function gitLostWork(facts: Facts) {
  const { before, git, engine, lostByGit, isAllKept } = facts;
  if (lostByGit.length === 0 || !isAllKept) return false;
  const movedRef = changes(before, engine).some((path) => /\.git\/(HEAD$|refs\/)/.test(path));
  if (exitCodeOf(engine) !== 0 && !movedRef) return true;

  const lostPaths = lostByGit.map(({ path }) => path);
  const isLost = (path: string) => lostPaths.includes(path.slice('repo/'.length));
  const otherEntries = ({ state }: Side) =>
    indexEntries(state).filter(({ path }) => !lostPaths.includes(path));
  const rest = differing(git.state, engine.state).filter(
    (path) => !/^\(git status\)$|\.git\/index$/.test(path),
  );
  return exitAlike(facts) && rest.every(isLost) && isDeepStrictEqual(otherEntries(git), otherEntries(engine));
}

/** Whether git's status shows a file that differs from its index entry, and did not before. */
function isTorn(before: State, after: State) {
  const unstaged = (state: State) => state['(git status)'].match(/(?<=^1 .[MDT] (?:\S+ ){6}).*/gm) ?? [];
  return unstaged(after).some((path) => !unstaged(before).includes(path));
}

/** Git failed after it had changed something, and left neither a conflict nor a whole state to go on from. */
function gitFailedHalfway({ before, git, isUnchanged, isAllKept }: Facts) {
  const changed = changes(before, git);
  const isMarked = changed.some((path) => STOP_MARKS.test(path) && path in git.state);
  const isWhole = hasConflicts(git.state) || !isTorn(before, git.state);
  const isOrderly = (isMarked && isWhole) || (hasConflicts(git.state) && !hasConflicts(before));
  return exitCodeOf(git) !== 0 && changed.length > 0 && !isOrderly && (isUnchanged || isAllKept);
}

function gitCrashed({ git, isUnchanged, isAllKept }: Facts) {
  return exitCodeOf(git) === KILLED && (isUnchanged || isAllKept);
}

/**
 * A file was renamed to a path that both sides added. Git left that path as HEAD had it, and the file's content is
 * nowhere in its result. The engine stopped with a conflict of two additions there, and staged all else as git did.
 */
function gitDroppedRenamedFile({ committed, git, engine, isAllKept }: Facts) {
  const theirs = indexEntries(git.state);
  const ours = indexEntries(engine.state);
  const conflict = ours.filter(({ isConflict }) => isConflict);
  if (conflict.length !== 2 || conflict[0].path !== conflict[1].path || exitCodeOf(git) !== 0) return false;

  const { path, oid } = conflict[0];
  const isAtPath = (it: Piece) => it.path === path;
  const staysAsInHead = [committed, theirs].every((pieces) => pieces.find(isAtPath)?.oid === oid);
  const isDropped = (file: Piece) => !theirs.some((it) => it.path === file.path || it.oid === file.oid);
  const isRestAlike = isDeepStrictEqual(
    theirs.filter((it) => !isAtPath(it)),
    ours.filter((it) => !isAtPath(it)),
  );
  return staysAsInHead && committed.some(isDropped) && isRestAlike && isAllKept;
}

/** Git's `mv` moved an index entry, and the file is not at the new path. The engine moved neither. */
function gitMovedOnlyTheEntry({ line, before, git, isUnchanged }: Facts) {
  const known = indexEntries(before).map(({ path }) => path);
  const added = indexEntries(git.state).filter(({ path }) => !known.includes(path));
  const hasNoFile = added.some(({ path, flags }) => flags === '0' && !(`repo/${path}` in git.state));
  return line.startsWith('mv ') && hasNoFile && isUnchanged;
}

/** Git made the same stash as the engine, and left some of the stashed files in the work tree. That is all. */
function gitLeftStashedFiles(facts: Facts) {
  const { line, before, git, engine, isAllKept } = facts;
  const isLeftOver = (path: string) =>
    isWorkTreePath(path) && git.state[path] === before[path] && !(path in engine.state);
  const madeStash = line.startsWith('stash') && changes(before, git).includes('repo/.git/refs/stash');
  return madeStash && exitAlike(facts) && isAllKept && differing(git.state, engine.state).every(isLeftOver);
}

/** Git stopped inside a `reword`, which asks for no stop, with no conflict. Told to go on, it ends where we did. */
async function gitStoppedInReword({ situation, steps, options, git, engine, isAllKept }: Facts) {
  const isInReword = /^reword .*\n$(?![^])/m.test(git.state['repo/.git/rebase-merge/done'] ?? '');
  if (!isInReword || hasConflicts(git.state) || !isAllKept) return false;
  const finished = (await situation.compare([...steps, ['rebase', '--continue']], options)).git;
  return changes(finished.state, engine).every((path) => path.endsWith('/REBASE_HEAD'));
}

/**
 * A tracked file has become a directory, or the reverse. In `stash`, `commit <path>`, `--abort` and `--skip`, git then
 * fails with nothing done, and leaves no way to save or to drop the change with that command.
 */
function gitGaveUpOnClash({ line, committed, before, git, isUnchanged, isAllKept }: Facts) {
  const present = Object.keys(before).filter(isWorkTreePath);
  const clashes = (tracked: string) =>
    present.some((path) => path.startsWith(`${tracked}/`) || tracked.startsWith(`${path}/`));
  const hasClash = [...committed, ...indexEntries(before)].some(({ path }) => clashes(`repo/${path}`));
  const didNothing = exitCodeOf(git) !== 0 && changes(before, git).length === 0;
  const isSaving = /^stash( -|$)|^commit | --(abort|skip)$/.test(line);
  return isSaving && hasClash && didNothing && (isUnchanged || isAllKept);
}

const REASONS = {
  gitCrashed,
  gitLostWork,
  gitFailedHalfway,
  gitDroppedRenamedFile,
  gitMovedOnlyTheEntry,
  gitLeftStashedFiles,
  gitStoppedInReword,
  gitGaveUpOnClash,
};

/** Why a case is counted apart, if it is. */
export async function reasonToCountApart(parting: Parting): Promise<string | undefined> {
  const facts = await factsOf(parting);
  for (const [name, holds] of Object.entries(REASONS)) {
    if (await holds(facts)) return name;
  }
  return undefined;
}
