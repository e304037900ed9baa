// The checks on files: in the work tree, in the index or in a commit.
import { isWithin } from '../../paths.ts';
import { isChanged, type FileState } from '../../session/file-states.ts';
import type { Tests } from './tests.ts';
import type { Subject } from './subject.ts';

const CONFLICT_MARKER = /^(<{7}|={7}|>{7}|\|{7})( |\r?$)/m;

export const FILE_TESTS = {
  async file({ path, in: tree, contains = '', equals }, subject) {
    const text = (await readFile(path, tree, subject))?.normalize();
    if (text === undefined || !text.includes(contains.normalize())) return false;
    return equals === undefined || text === equals.normalize();
  },
  'conflict-markers': async ({ path, in: tree }, subject) =>
    CONFLICT_MARKER.test((await readFile(path, tree, subject)) ?? ''),
  async hidden({ path }, subject) {
    const files = await under(path, subject);
    return files.length > 0 && files.every(({ kind }) => kind === 'hidden');
  },
  clean: async ({ path }, subject) =>
    (await subject.isRepository()) && !(await under(path, subject)).some(isChanged),
  conflicted: async ({ path }, subject) =>
    (await under(path, subject)).some(({ kind }) => kind === 'conflicted'),
  staged: async ({ path }, subject) =>
    (await under(path, subject)).some(({ staged, kind }) => staged && kind !== 'conflicted'),
  modified: async ({ path }, subject) =>
    (await under(path, subject)).some(({ unstaged, kind }) => unstaged && kind === 'tracked'),
  untracked: async ({ path }, subject) =>
    (await under(path, subject)).some(({ kind }) => kind === 'untracked'),
  ignored: async ({ path }, { place }) => (await place.attempt('check-ignore', '--', path)) !== undefined,
} satisfies Partial<Tests>;

async function under(path: string | undefined, subject: Subject): Promise<readonly FileState[]> {
  const files = await subject.files();
  return path === undefined ? files : files.filter((file) => isWithin(path, file.path));
}

async function readFile(
  path: string,
  tree: string | undefined,
  subject: Subject,
): Promise<string | undefined> {
  const { place } = subject;
  if (tree === undefined || tree === 'work-tree') {
    return place.readText(`${place.directory}/${path}`).catch(() => undefined);
  }
  if (tree === 'index') return place.attempt('cat-file', 'blob', `:0:${path}`);
  const commit = await subject.commit(tree);
  return commit?.place.attempt('cat-file', 'blob', `${commit.oid}:${path}`);
}
