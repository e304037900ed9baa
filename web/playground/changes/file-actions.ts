import type { DiffedFile, StatusConflict } from '../../client/index.ts';
import type { LineNumbers } from '../diff/diff-rows.ts';
import type { ListedFile } from '../diff/file-list.ts';
import type { Session } from '../session/session.ts';
import { counted } from '../text.ts';
import type { Action, Effects } from '../work/action.ts';

const LINE_COMMANDS = {
  stage: { verb: 'Stage', words: ['add'] },
  unstage: { verb: 'Unstage', words: ['restore', '--staged'] },
  discard: { verb: 'Discard', words: ['restore'] },
};

export type LineCommand = keyof typeof LINE_COMMANDS;

/** A path as git must be given it, so that a `*` in its name matches nothing else. */
export function pathspec(path: string): string {
  return /^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path;
}

export function stage(files: readonly ListedFile[] | 'all'): Action {
  if (files === 'all') return { label: 'Stage all', argv: ['add', '--all'] };
  return { label: `Stage ${named(files)}`, argv: ['add', '--', ...pathspecs(files)] };
}

/** `files` are all that is staged if `isAll`. */
export function unstage(session: Session, files: readonly ListedFile[], isAll = false): Action {
  // Before the first commit, there is nothing to restore from.
  const words = session.snapshot?.head.oid ? ['restore', '--staged'] : ['reset', '--quiet'];
  const paths = isAll ? allButConflicts(session) : pathspecs(files);
  return { label: isAll ? 'Unstage all' : `Unstage ${named(files)}`, argv: [...words, '--', ...paths] };
}

/** Takes tracked files back to the index, and deletes untracked ones. `files` are all that is unstaged if `isAll`. */
export function discard(session: Session, files: readonly ListedFile[], isAll = false): Action {
  const pathsOf = (some: ListedFile[]): string[] =>
    isAll && some.length > 0 ? allButConflicts(session) : pathspecs(some);
  const tracked = pathsOf(files.filter(({ status }) => status !== 'untracked'));
  const untracked = pathsOf(files.filter(({ status }) => status === 'untracked'));
  const restore = ['restore', '--', ...tracked];
  const clean = ['clean', '--force', '--', ...untracked];
  const label = isAll ? 'Discard all' : `Discard ${named(files)}`;
  const confirm = 'if-work-is-lost';
  if (tracked.length === 0 || untracked.length === 0)
    return { label, confirm, argv: tracked.length > 0 ? restore : clean };
  const preview: Action['preview'] = async (repo, options): Promise<Effects> => {
    const restored = await repo.restore({ ...options, paths: tracked });
    const cleaned = await repo.clean({ ...options, paths: untracked });
    return {
      ...restored,
      files: [...restored.files, ...cleaned.files],
      lost: [...restored.lost, ...cleaned.lost],
    };
  };
  // Cleaning comes first: restoring a `.gitignore` could turn ignored files into untracked ones.
  return { label, argv: clean, alsoArgv: [restore], confirm, preview };
}

/** The git line is the one that asks a person about each hunk. */
export function onLines(command: LineCommand, file: DiffedFile, lines: LineNumbers): Action {
  const { verb, words } = LINE_COMMANDS[command];
  const files = [{ path: file.path, before: file.before, after: file.after, ...lines }];
  return {
    label: `${verb} ${counted(lines.added.length + lines.removed.length, 'line')}`,
    argv: [...words, '--patch', '--', pathspec(file.path)],
    call: (repo, options) => repo.line[command]({ ...options, files }),
    preview: (repo, options) => repo.line[command]({ ...options, files }),
  };
}

export function markResolved(paths: readonly string[]): Action {
  return { label: 'Mark resolved', argv: ['add', '--', ...paths.map(pathspec)] };
}

/** Settles a conflict with the whole of one side's file, or by deleting it if that side has none. */
export function takeSide({ path, versions }: StatusConflict, side: 'ours' | 'theirs'): Action {
  const version = versions[side === 'ours' ? 1 : 2];
  const label = `Take ${side}`;
  if (version === undefined) return { label: `${label}: delete it`, argv: ['rm', '--', pathspec(path)] };
  if (version.mode === 0o160000)
    return { label, argv: ['update-index', '--cacheinfo', `160000,${version.oid},${path}`] };
  return {
    label,
    argv: ['restore', `--${side}`, '--', pathspec(path)],
    alsoArgv: [['add', '--', pathspec(path)]],
    about: `Takes the whole file as it is in ${side}, and marks it resolved.`,
  };
}

export function startOver(path: string): Action {
  return {
    label: 'Bring the markers back',
    argv: ['restore', '--merge', '--', pathspec(path)],
    confirm: 'if-work-is-lost',
  };
}

/** Restoring a conflicted path would settle it unasked. */
function allButConflicts({ snapshot }: Session): string[] {
  return ['.', ...(snapshot?.status?.conflicts ?? []).map(({ path }) => `:(exclude,literal)${path}`)];
}

function pathspecs(files: readonly ListedFile[]): string[] {
  const paths = files.flatMap(({ path, before, status }) =>
    before && status === 'renamed' ? [before.path, path] : [path],
  );
  return paths.map(pathspec);
}

function named(files: readonly ListedFile[]): string {
  return files.length === 1 ? 'file' : counted(files.length, 'file');
}
