import { openGit, type Git, type OpenOptions } from '../../client/index.ts';
import { removeTree } from '../files.ts';
import { Shell } from '../shell/shell.ts';

/** Where a set-up script starts, and where the learner finds the terminal. */
export const PROJECT = '/project';
/** Is there for as long as a store is being filled, so that one left half full is known and filled again. */
const UNFINISHED = '.setting-up';

/** Set-up commits are dated from here on, a minute a line. They so have the same ids for everyone. */
const SETUP_TIME = Date.UTC(2024, 2, 4, 9) / 1000;
const SETUP_AUTHOR = { NAME: 'Switchyard', EMAIL: 'switchyard@example.com' };

/** The settings of every store that the playground opens. */
export const DEFAULTS = {
  user: { name: 'You', email: 'you@example.com' },
  config: { 'init.defaultBranch': 'main' },
} as const satisfies OpenOptions;

/** Opens a store that reaches no network, and that no saved repository is in. Without a name, it is in memory. */
export function openScratchStore(name: string | undefined): Promise<Git> {
  const where = name ? { name: `switchyard-scratch:${name}` } : ({ storage: 'memory' } as const);
  return openGit({ ...DEFAULTS, ...where, network: false });
}

/** Fills a store, unless that has been done. With `anew`, all that it holds is removed first. */
export async function fillOnce(git: Git, fill: () => Promise<void>, anew = false): Promise<void> {
  const fs = git.fs.promises;
  const work = async (): Promise<void> => {
    const names = await fs.readdir('/');
    if (!anew && names.length > 0 && !names.includes(UNFINISHED)) return;
    await removeTree(fs, '/');
    await fs.writeFile(`/${UNFINISHED}`, '');
    await fill();
    await fs.unlink(`/${UNFINISHED}`);
  };
  // Two tabs may open a new store at the same time.
  await (git.storage === 'memory' ? work() : navigator.locks.request(`switchyard-setup:${git.name}`, work));
}

/** Runs a set-up script in a new directory. The first line that fails is thrown, with what it printed. */
export async function runSetup(git: Git, directory: string, lines: readonly string[]): Promise<void> {
  await git.fs.promises.mkdir(directory, { recursive: true });
  const shell = new Shell(git, directory);
  for (const [at, line] of lines.entries()) {
    let output = '';
    const write = (text: string): void => void (output += text);
    const exitCode = await shell.run(line, { write, env: identityAt(at), onEdit: ({ text }) => text });
    if (exitCode !== 0) throw new Error(`Set-up line ${at + 1} failed: ${line}\n${output}`.trim());
  }
  await git.repo('/').history.clear();
}

function identityAt(minute: number): Record<string, string> {
  const fields = Object.entries({ ...SETUP_AUTHOR, DATE: `${SETUP_TIME + minute * 60} +0000` });
  const roles = ['AUTHOR', 'COMMITTER'];
  return Object.fromEntries(
    roles.flatMap((role) => fields.map(([key, value]) => [`GIT_${role}_${key}`, value])),
  );
}

/** The lines of a script that is written as one text. */
export function linesOf(script: string): string[] {
  return script
    .trim()
    .split(/\r?\n/)
    .map((line) => line.trim());
}
