// The checks on HEAD and its reflog, on settings, and on what git has under way.
import type { Operation } from '../lesson.ts';
import type { Subject } from './subject.ts';
import { isBetween, type Tests } from './tests.ts';

/** The names in `.git` that show each operation. */
const SIGNS: Readonly<Record<Operation, readonly string[]>> = {
  merge: ['MERGE_HEAD'],
  rebase: ['rebase-merge', 'rebase-apply'],
  'cherry-pick': ['CHERRY_PICK_HEAD'],
  revert: ['REVERT_HEAD'],
  bisect: ['BISECT_START'],
};

export const STATE_TESTS = {
  repository: (_check, subject) => subject.isRepository(),
  async 'on-branch'({ branch }, { place }) {
    const current = (await place.attempt('branch', '--show-current'))?.trim();
    return Boolean(current) && current === (branch ?? current);
  },
  detached: (_check, subject) => isDetached(subject),
  upstream: async ({ branch, is }, { place }) =>
    (await place.attempt('for-each-ref', '--format=%(upstream:short)', `refs/heads/${branch}`)) === `${is}\n`,
  annotated: async ({ tag }, { place }) =>
    (await place.attempt('cat-file', '-t', `refs/tags/${tag}`)) === 'tag\n',
  async config({ key, equals }, { place }) {
    const value = await place.attempt('config', '--get', '--', key);
    return value !== undefined && (equals === undefined || value === `${equals}\n`);
  },
  async stashes(check, { place }) {
    const list = await place.attempt('stash', 'list');
    return list !== undefined && isBetween(list.split('\n').length - 1, check);
  },
  async 'in-progress'({ operation }, { place }) {
    const names = await place.git.fs.promises.readdir(`${place.directory}/.git`).catch((): string[] => []);
    const signs = operation === undefined ? Object.values(SIGNS).flat() : SIGNS[operation];
    return signs.some((sign) => names.includes(sign));
  },
  async bisected(check, subject) {
    const commit = await subject.commit(check.commit);
    const log = await subject.place.readText(`${subject.place.directory}/.git/BISECT_LOG`);
    return commit !== undefined && /^# first \S+ commit: \[(\w+)\]/m.exec(log ?? '')?.[1] === commit.oid;
  },
  async visited(check, subject) {
    const commit = await subject.commit(check.commit);
    return commit !== undefined && (await subject.moves()).some((line) => line.split(' ')[1] === commit.oid);
  },
  reflog: async ({ contains }, subject) =>
    (await subject.moves()).some((line) => line.slice(line.indexOf('\t')).includes(contains)),
  // In the reflog, a switch away from a detached HEAD names a commit and not a branch.
  async 'committed-while-detached'(_check, subject) {
    let wasDetached = await isDetached(subject);
    for (const line of (await subject.moves()).reverse()) {
      const left = /\tcheckout: moving from (\S+) to /.exec(line)?.[1];
      if (left !== undefined) wasDetached = /^[\da-f]{40}$/.test(left);
      else if (wasDetached && /\tcommit[: ]/.test(line)) return true;
    }
    return false;
  },
} satisfies Partial<Tests>;

async function isDetached({ place }: Subject): Promise<boolean> {
  return (await place.attempt('branch', '--show-current')) === '';
}
