import { refusal, refusalFor, type GitError } from '../primitives/errors.ts';
import { joinLines } from '../primitives/text.ts';
import type { Repository } from '../repository/repository.ts';
import type { Obstacle, ObstacleKind, SparseException } from './plan.ts';

/** How git names the command in a refusal. `reset` stands for those that word it one path a line. */
export type Verb = 'checkout' | 'merge' | 'reset';

interface Wording {
  readonly heading: (verb: Verb) => string;
  readonly single: (path: string) => string;
  readonly remedy?: string;
}

const localChanges = (verb: Verb): string =>
  `Your local changes to the following files would be overwritten by ${verb}:`;
const COMMIT_OR_STASH = 'Please commit your changes or stash them';
const MOVE_OR_REMOVE = 'Please move or remove them';

/** In the order in which git reports them. */
const WORDINGS: Record<ObstacleKind, Wording> = {
  'staged-change': {
    heading: localChanges,
    single: (path) => `Entry '${path}' would be overwritten by merge. Cannot merge.`,
    remedy: COMMIT_OR_STASH,
  },
  'unstaged-change': {
    heading: localChanges,
    single: (path) => `Entry '${path}' not uptodate. Cannot merge.`,
    remedy: COMMIT_OR_STASH,
  },
  'untracked-in-directory': {
    heading: () => 'Updating the following directories would lose untracked files in them:',
    single: (path) => `Updating '${path}' would lose untracked files in it`,
  },
  'current-directory': {
    heading: () => 'Refusing to remove the current working directory:',
    single: (path) => `Refusing to remove '${path}' since it is the current working directory.`,
  },
  'untracked-overwritten': {
    heading: (verb) => `The following untracked working tree files would be overwritten by ${verb}:`,
    single: (path) => `Untracked working tree file '${path}' would be overwritten by merge.`,
    remedy: MOVE_OR_REMOVE,
  },
  'untracked-removed': {
    heading: (verb) => `The following untracked working tree files would be removed by ${verb}:`,
    single: (path) => `Untracked working tree file '${path}' would be removed by merge.`,
    remedy: MOVE_OR_REMOVE,
  },
};

/** The error for a plan that has obstacles. It names every one. */
export function wouldLoseWork(repo: Repository, obstacles: readonly Obstacle[], verb: Verb): GitError {
  const advises = repo.config.bool('advice.commitBeforeMerge') ?? true;
  const action = verb === 'checkout' ? 'switch branches' : verb;
  const messages = Object.entries(WORDINGS).flatMap(([kind, { heading, single, remedy }]) => {
    const paths = obstacles.filter((obstacle) => obstacle.kind === kind).map(({ path }) => path);
    if (verb === 'reset') return [...new Set(paths)].map(single);
    if (paths.length === 0) return [];
    const list = joinLines(paths.map((path) => `\t${path}`));
    return `${heading(verb)}\n${list}${advises && remedy ? `${remedy} before you ${action}.` : ''}`;
  });
  return refusal('would-lose-work', messages.map((message) => message.trimEnd()).join('\n'), {
    exitCode: verb === 'reset' ? 128 : 1,
    paths: [...new Set(obstacles.map(({ path }) => path))],
    stderr: joinLines([
      ...messages.map((message) => `error: ${message}`),
      ...(verb === 'reset' ? [] : ['Aborting']),
    ]),
  });
}

export function invalidPaths(paths: readonly string[]): GitError {
  const messages = paths.map((path) => `invalid path '${path}'`);
  return refusalFor('unsafe-path', messages, {
    paths,
  });
}

const SPARSE_HEADINGS: Record<SparseException['kind'], string> = {
  modified: 'The following paths are not up to date and were left despite sparse patterns:',
  unmerged: 'The following paths are unmerged and were left despite sparse patterns:',
  present: 'The following paths were already present and thus not updated despite sparse patterns:',
};

export function warnOfSparseExceptions(
  { invocation }: Repository,
  exceptions: readonly SparseException[],
): void {
  for (const [kind, heading] of Object.entries(SPARSE_HEADINGS)) {
    const paths = exceptions.filter((exception) => exception.kind === kind).map(({ path }) => `\t${path}`);
    if (paths.length > 0) invocation.warn(`${heading}\n${joinLines(paths)}`);
  }
  if (exceptions.length > 0) {
    invocation.warn({ kind: 'sparse-rules-unapplied' });
  }
}
