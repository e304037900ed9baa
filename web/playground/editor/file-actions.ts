import { unlessMissing, WITHOUT_SIZE } from '../files.ts';
import { isWithin, parentOf, relativePath, resolvePath } from '../paths.ts';
import type { Action, Choice } from '../work/action.ts';
import { field } from '../work/dialog.ts';
import type { Work } from '../work/work.ts';

/** Asks for a path, makes an empty file there, and opens it. */
export async function newFile(work: Work): Promise<void> {
  const { git, openPath } = work.session;
  const top = work.repo.dir;
  const folder = openPath && isWithin(top, openPath) ? parentOf(relativePath(top, openPath)) : '';
  let path = '';
  const answer = await work.ask({
    title: 'New file',
    content: field('Path', 'path', { value: folder && `${folder}/`, isFirst: true }),
    buttons: [{ label: 'Create file' }],
    async check({ fields }) {
      path = await freePath(work, fields.path);
      await git.fs.promises.mkdir(parentOf(resolvePath(top, path)), { recursive: true });
      await git.fs.promises.writeFile(resolvePath(top, path), '');
      return undefined;
    },
  });
  if (answer === undefined) return;
  // What can be done with the file depends on the status, which must list it first.
  await work.session.refresh();
  work.navigation.show({ panel: 'editor', path, takesFocus: true });
}

/** What can be done with a file besides editing it. Its path is from the top of the work tree. */
export function fileChoices(work: Work, path: string): Choice[] {
  const isUntracked = work.session.snapshot?.status?.untracked.includes(path) ?? false;
  const pathspec = /^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path;
  const removal: Action = {
    label: 'Delete file',
    argv: [isUntracked ? 'clean' : 'rm', '--force', '--', pathspec],
    confirm: 'if-work-is-lost',
  };
  return [
    { label: 'Rename…', choose: () => renameFile(work, path, isUntracked ? pathspec : undefined) },
    removal,
  ];
}

/** Git moves only what it tracks, so an untracked file is added first. */
async function renameFile(work: Work, from: string, untracked: string | undefined): Promise<void> {
  let to = '';
  const answer = await work.ask({
    title: `Rename ${from}`,
    content: field('Path', 'path', { value: from, isFirst: true }),
    buttons: [{ label: 'Rename' }],
    check: async ({ fields }) => void (to = await freePath(work, fields.path)),
  });
  if (answer === undefined) return;
  const move = ['mv', '--', from, to];
  const label = `Rename ${from} to ${to}`;
  const lines =
    untracked === undefined ? { argv: move } : { argv: ['add', '--', untracked], alsoArgv: [move] };
  await work.session.git.fs.promises.mkdir(parentOf(resolvePath(work.repo.dir, to)), { recursive: true });
  const { ended } = await work.run({ label, ...lines });
  if (ended === 'done') work.navigation.show({ panel: 'editor', path: to });
}

/** A typed path in its plain form. It throws unless a new file can be there. */
async function freePath(work: Work, typed = ''): Promise<string> {
  const top = work.repo.dir;
  const absolute = resolvePath(top, `./${typed.trim()}`);
  const path = relativePath(top, absolute);
  if (typed.trim().endsWith('/') || path === '.') throw new Error('The path needs a file’s name at its end.');
  if (!isWithin(top, absolute) || /(^|\/)\.git(\/|$)/i.test(path))
    throw new Error('The path must be inside the repository, and outside .git.');
  if (await unlessMissing(work.session.git.fs.promises.lstat(absolute, WITHOUT_SIZE)))
    throw new Error(`${path} is there already.`);
  return path;
}
