import type { Subject } from './subject.ts';

/** A command line that git and Switchyard both run, and for which both must give the same. */
export interface HistoryJob {
  readonly title: string;
  /** How many times git's time it may take. */
  readonly most: number;
  /** How many times as long it may take with ten times the commits. */
  readonly growth?: number;
  /** What to check out before, if not `origin/main`. */
  readonly at?: string;
  readonly argv: (subject: Subject) => string[];
  /** A line whose output is compared in place of the job's own. */
  readonly result?: string[];
}

const FIRST_PAGE = 2;
const WHOLE_WALK = 12;
const LOG = ['log', '--format=%H %P %an %ct %s'];
const STAGED = ['ls-files', '--stage'];

function merging(name: string) {
  return {
    at: `origin/${name}-ours`,
    argv: () => ['merge', '--no-edit', `origin/${name}-theirs`],
    result: STAGED,
  };
}

export const HISTORY_JOBS = {
  topo: {
    title: 'first 30 commits in topological order',
    most: 1,
    growth: FIRST_PAGE,
    argv: () => [...LOG, '--topo-order', '-30'],
  },
  'file-page': {
    title: 'first 30 commits that touch one file',
    most: 3,
    growth: FIRST_PAGE,
    argv: ({ file }) => [...LOG, '-30', '--', file],
  },
  'file-log': {
    title: 'all commits that touch one file',
    most: 3,
    growth: WHOLE_WALK,
    argv: ({ file }) => [...LOG, '--', file],
  },
  blame: { title: 'blame', most: 3, growth: WHOLE_WALK, argv: ({ file }) => ['blame', '-l', '--', file] },
  count: {
    title: 'count all commits',
    most: 1,
    growth: WHOLE_WALK,
    argv: () => ['rev-list', '--count', 'HEAD'],
  },
  'ahead-behind': {
    title: 'ahead and behind',
    most: 3,
    argv: () => ['rev-list', '--left-right', '--count', 'origin/old...HEAD'],
  },
  'crossed-merge': { title: 'a merge with three merge bases', most: 3, ...merging('crossed') },
  merge: { title: 'an ordinary merge', most: 1, ...merging('plain') },
  switch: { title: 'switch', most: 1, argv: () => ['switch', '--detach', 'origin/old'], result: STAGED },
  status: { title: 'status', most: 1, argv: () => ['status', '--porcelain'] },
  contains: {
    title: '`branch --contains`',
    most: 1,
    argv: () => ['branch', '--remotes', '--format=%(refname)', '--contains', 'origin/old~'],
  },
} satisfies Record<string, HistoryJob>;

/** `blocking` times a save, a status and an abort during a long read. */
export const HISTORY_CHOICES = ['clone', ...Object.keys(HISTORY_JOBS), 'blocking'];

export function historyJobs(names: readonly string[]): HistoryJob[] {
  return Object.entries(HISTORY_JOBS).flatMap(([name, job]) => (names.includes(name) ? [job] : []));
}
