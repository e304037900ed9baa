/** Keeps what a person typed for a command that could not be stored. */
import { quoteWord } from '../primitives/shell-words.ts';
import { basename, isWithin, joinPath, relativePath } from '../primitives/path.ts';
import { splitLines } from '../primitives/text.ts';
import type { EditRequest } from '../repository/invocation.ts';
import { writeText } from '../storage/files.ts';
import type { Transactor } from '../storage/store.ts';
import type { TreeVolume } from '../storage/tree-volume.ts';
import { gitDirAround } from './landing.ts';

export interface TypedText {
  /** `input` is the lines that answered prompts, or stood for stdin. */
  readonly purpose: EditRequest['purpose'] | 'input';
  /** Where git would have kept it. That tells the repository, and names the copy. */
  readonly path: string;
  readonly text: string;
}

const IN_GIT_DIR = 'typed';
const OUTSIDE_REPOSITORIES = '/.typed';
const COPY_IT = 'Run the command again, and copy it from there.';

/** Whether an edit did more than leave the text as it was, or cut it down to its comments. */
export function isWorthKeeping({ text: shown }: EditRequest, edited: string): boolean {
  const comments = new Set(splitLines(shown).filter((line) => line.startsWith('#')));
  return edited !== shown && splitLines(edited).some((line) => line.trim() !== '' && !comments.has(line));
}

/** Stores each text in a new file, and returns a hint that says where. If that fails too, the hint holds the texts. */
export async function keepTyped(
  store: Transactor,
  texts: readonly TypedText[],
  cwd: string,
): Promise<string> {
  const shown = (path: string): string => (isWithin(cwd, path) ? relativePath(cwd, path) : path);
  const isRebase = texts.some(({ purpose }) => purpose === 'todo-list');
  const save = (): Promise<string[]> =>
    store.transact((volume) =>
      texts.map((typed) => adviceFor(typed, quoteWord(shown(writeCopy(volume, typed))), isRebase)),
    );
  try {
    // A read that failed on the fork also fails the store's next transaction, which then reads all afresh.
    return (await save().catch(save)).join('\n');
  } catch {
    return ['What you typed could not be stored either. Here it is:', ...texts.map(({ text }) => text)].join(
      '\n',
    );
  }
}

function writeCopy(volume: TreeVolume, { path, text }: TypedText): string {
  const gitDir = gitDirAround(volume, path);
  const directory = gitDir === undefined ? OUTSIDE_REPOSITORIES : joinPath(gitDir, IN_GIT_DIR);
  let last = 0;
  for (const name of volume.list(directory)?.keys() ?? []) last = Math.max(last, parseInt(name, 10) || 0);
  const copy = joinPath(directory, `${last + 1}-${basename(path)}`);
  writeText(volume, copy, text);
  return copy;
}

function adviceFor({ purpose }: TypedText, file: string, isRebase: boolean): string {
  switch (purpose) {
    case 'commit-message':
      // The message is for a commit that the rebase rewrites, and `git commit` would make another.
      if (isRebase) return `Your message is kept in ${file}. ${COPY_IT}`;
      return `Your message is kept in ${file}. \`git commit -e -F ${file}\` starts from it. Add the options that you gave, such as --amend.`;
    case 'tag-message':
      return `Your message is kept in ${file}. \`git tag -a -F ${file} <name>\` uses it.`;
    case 'input':
      return `The lines that you typed are kept in ${file}.`;
    default:
      return `Your edit is kept in ${file}. ${COPY_IT}`;
  }
}
