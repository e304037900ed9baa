// The checks on commits, and on the shape of the history.
import type { Found, Subject } from './subject.ts';
import { isBetween, type Tests } from './tests.ts';

export const COMMIT_TESTS = {
  exists: async ({ revision }, subject) => (await subject.commit(revision)) !== undefined,
  async 'same-commit'({ revision, as }, subject) {
    const commit = await subject.commit(revision);
    return commit !== undefined && commit.oid === (await subject.commit(as))?.oid;
  },
  async 'same-files'({ revision, as }, subject) {
    const tree = await field(await subject.commit(revision), '%T');
    return tree !== undefined && tree === (await field(await subject.commit(as), '%T'));
  },
  async contains(check, subject) {
    const tip = await subject.commit(check.revision);
    const commit = await subject.commit(check.commit);
    if (!tip || !commit) return false;
    return (await tip.place.attempt('merge-base', '--is-ancestor', commit.oid, tip.oid)) !== undefined;
  },
  async kept(check, subject) {
    const commit = await subject.commit(check.commit);
    if (!commit) return false;
    return Boolean(
      await subject.place.attempt('for-each-ref', '--contains', commit.oid, 'refs/heads', 'refs/tags'),
    );
  },
  async commits(check, subject) {
    const options = [];
    if (check.merges !== undefined) options.push(check.merges ? '--merges' : '--no-merges');
    if (check.message) options.push('--fixed-strings', '--regexp-ignore-case', `--grep=${check.message}`);
    if (check.path) options.push('--', check.path);
    const commits = await commitsIn(check, subject, options);
    return commits !== undefined && isBetween(commits.length, check);
  },
  async commit({ revision, message, author, parents, changes }, subject) {
    const commit = await subject.commit(revision);
    if (!commit) return false;
    const [name, parentIds = '', body = ''] = (await field(commit, '%an%x00%P%x00%B'))?.split('\0') ?? [];
    if (author !== undefined && name !== author) return false;
    if (parents !== undefined && parentIds.split(' ').filter(Boolean).length !== parents) return false;
    if (message !== undefined && !body.toLowerCase().includes(message.toLowerCase())) return false;
    if (changes === undefined) return true;
    const paths = (await diffOf(commit, '--name-only', '-z')).split('\0').filter(Boolean);
    return isSameList(paths.toSorted(), changes.toSorted());
  },
  async subjects(check, subject) {
    const commits = await commitsIn(check, subject, ['--topo-order', '--reverse']);
    if (commits?.length !== check.are.length) return false;
    return isSameList(await Promise.all(commits.map((commit) => field(commit, '%s'))), check.are);
  },
  async 'has-change'(check, subject) {
    const original = await subject.commit(check.commit);
    if (!original) return false;
    const wanted = await changedLines(original);
    for (const commit of (await commitsIn(check, subject, ['--no-merges'])) ?? []) {
      if ((await changedLines(commit)) === wanted) return true;
    }
    return false;
  },
} satisfies Partial<Tests>;

/** The commits of `since..revision`, whose ends may be in different repositories. Undefined if one is missing. */
async function commitsIn(
  { revision, since }: { readonly revision: string; readonly since?: string },
  subject: Subject,
  options: readonly string[],
): Promise<Found[] | undefined> {
  const tip = await subject.commit(revision);
  const base = since === undefined ? undefined : await subject.commit(since);
  if (!tip || (since !== undefined && !base)) return undefined;
  const hidden = new Set(base && (await historyOf(base, [])));
  const oids = (await historyOf(tip, options)).filter((oid) => !hidden.has(oid));
  return oids.map((oid) => ({ place: tip.place, oid }));
}

async function historyOf({ place, oid }: Found, options: readonly string[]): Promise<string[]> {
  return (await place.output(['rev-list', oid, ...options])).split('\n').filter(Boolean);
}

async function field(commit: Found | undefined, format: string): Promise<string | undefined> {
  return commit?.place.output(['log', '-1', `--pretty=format:${format}`, commit.oid]);
}

/** What a commit changes against its first parent. */
async function diffOf({ place, oid }: Found, ...options: string[]): Promise<string> {
  const parent = await place.commit(`${oid}^`);
  const sides = parent === undefined ? ['--root', oid] : [parent, oid];
  return place.output(['diff-tree', '-r', '--no-commit-id', ...options, ...sides]);
}

/** The names of the files, and the lines that are added and removed, without their positions. */
async function changedLines(commit: Found): Promise<string> {
  const lines = (await diffOf(commit, '--patch')).split('\n');
  return lines.filter((line) => /^([+-]|diff )/.test(line)).join('\n');
}

function isSameList(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((item, at) => item === other[at]);
}
