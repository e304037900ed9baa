import type { CallOptions, Handle } from '../../client/index.ts';
import { unlessMissing } from '../files.ts';

/** The first line of a comment that git puts below a message. The comment character can be any sign. */
const GUIDE =
  /^([^\w\s]) (Conflicts:\n\1\t|Say above what this commit changes|Say what this merge is for|-{24} >8 )/m;
/** The comments between the messages of squashed commits, with the messages that are skipped. */
const SQUASH_GUIDE =
  /^([^\w\s]) (This is a combination of \d+ commits\.\n|This is the (1st )?commit message( #\d+)?:\n\n(\1 (squash|fixup|amend)! .*\n)?|The (1st )?commit message( #\d+)? will be skipped:\n\n(\1.*\n)*)/gm;
/** The steps at the top of a rebase's list that are melded into the stopped commit, up to the last that rewords it. */
const REWORDING = /^((?:(?:fixup|f) .*\n)*(?:fixup|f) -C )([\da-f]+) \(new message\) /;

/** A message that a later step of a rebase is to give to the commit at hand. */
export interface ListedMessage {
  readonly text: string;
  /** Has that step bring another text. */
  reword(text: string): Promise<void>;
}

/** The message that the next commit starts from, while an operation has stopped. */
export interface PreparedMessage {
  /** Empty if there is none. */
  readonly text: string;
  readonly listed?: ListedMessage;
}

/** A text that git has prepared, without git's own comments. Other lines stay, even if they start with `#`. */
export function withoutGuide(text: string): string {
  return text.slice(0, GUIDE.exec(text)?.index).replace(SQUASH_GUIDE, '');
}

/** Drops spaces at the ends of lines and stray blank lines, as git does with a message. */
export function tidied(text: string): string {
  const lines = text.split('\n').map((line) => line.replace(/[ \t\r]+$/, ''));
  return lines
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/^\n+|\n+$/g, '');
}

export async function readPreparedMessage(git: Handle, top: string): Promise<PreparedMessage> {
  const output = async (argv: string[], stdin = ''): Promise<string> => {
    const { exitCode, stdout, stderr } = await git.run(argv, { cwd: top, stdin });
    if (exitCode !== 0) throw new Error(stderr.trim());
    return stdout.slice(0, -1);
  };
  const gitDir = await output(['rev-parse', '--absolute-git-dir']);
  const fs = git.fs.promises;
  const read = (name: string): Promise<string | undefined> =>
    unlessMissing(fs.readFile(`${gitDir}/${name}`, 'utf8'));
  const todoName = 'rebase-merge/git-rebase-todo';
  const [squash = '', merge = '', todo] = await Promise.all(['SQUASH_MSG', 'MERGE_MSG', todoName].map(read));
  // In a rebase, both files hold the same message.
  if (todo === undefined) return { text: tidied(withoutGuide(squash + merge)) };
  const [, before, carrier] = REWORDING.exec(todo) ?? [];
  if (before === undefined || carrier === undefined) return { text: tidied(withoutGuide(merge)) };

  const { message } = await git.repo(top).object.readCommit({ revision: carrier });
  const reword = async (text: string): Promise<void> => {
    const other = await output(['commit-tree', `${carrier}^{tree}`, '-p', `${carrier}^`], `${text}\n`);
    await fs.writeFile(`${gitDir}/${todoName}`, before + other + todo.slice(before.length + carrier.length));
  };
  const listed = { text: tidied(message), reword };
  return { text: merge === '' ? '' : listed.text, listed };
}

/**
 * Commits with a typed message, which no later step of a rebase may then replace. An amend is typed over that step's
 * message. A new commit takes in what the step melds, so it gets both messages.
 */
export async function commitTyped(
  git: Handle,
  top: string,
  options: CallOptions & { readonly message: string; readonly amend: boolean },
): Promise<void> {
  const { message, amend, signal } = options;
  const commit = (handle: Handle): Promise<unknown> => handle.repo(top).commit(options);
  if ((await readPreparedMessage(git, top)).listed === undefined) return void (await commit(git));
  const commitAndReword = async (group: Handle): Promise<void> => {
    const { listed } = await readPreparedMessage(group, top);
    await commit(group);
    await listed?.reword(tidied(amend ? message : `${message}\n\n${listed.text}`));
  };
  await git.group(commitAndReword, { label: amend ? 'commit --amend' : 'commit', signal });
}
