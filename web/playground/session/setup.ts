import { openGit, type Git, type OpenOptions } from '../../client/index.ts';
import { removeTree } from '../files.ts';
import { LIMITS } from '../shell/limits.ts';
import { runProgram } from '../shell/run-program.ts';
import { Shell } from '../shell/shell.ts';
import { quote } from '../shell/words.ts';

/** Where a set-up script starts, and where the learner finds the terminal. */
export const PROJECT = '/project';
/** Is there for as long as a store is being filled, so that one left half full is known and filled again. */
const UNFINISHED = '.setting-up';

/** Set-up commits are dated from here on, a minute a line. They so have the same ids for everyone. */
const SETUP_TIME = Date.UTC(2024, 2, 4, 9) / 1000;
const SETUP_AUTHOR = { NAME: 'Switchyard', EMAIL: 'switchyard@example.com' };

/** So much of the end of a failed line's output is reported. */
const MOST_REPORTED = 4000;
const LINES_AT_ONCE = 200;

/** The settings of every store that the playground opens. */
export const DEFAULTS = {
  user: { name: 'You', email: 'you@example.com' },
  config: { 'init.defaultBranch': 'main' },
  programs: { run: runProgram },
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

/**
 * Runs a set-up script in a new directory. A loop or a here-document may go on over several lines. The first line
 * that fails is thrown, with what it printed.
 */
export async function runSetup(
  git: Git,
  directory: string,
  lines: readonly string[],
  seconds: number = LIMITS.seconds,
): Promise<void> {
  await git.fs.promises.mkdir(directory, { recursive: true });
  const shell = new Shell(git, directory, directory, { undoable: false });
  const signal = AbortSignal.timeout(seconds * 1000);
  const script = withHomeAt(directory, lines);
  for (let at = 0; at < script.length; at++) {
    // Lines that wait for nothing, such as comments, would never let the page draw.
    if (at % LINES_AT_ONCE === LINES_AT_ONCE - 1) await new Promise((resolve) => setTimeout(resolve));
    const first = at;
    let line = script[at] ?? '';
    while (at + 1 < script.length && !signal.aborted && (await shell.isUnfinished(line)))
      line += `\n${script[++at]}`;

    let output = '';
    const write = (text: string): void => void (output = (output + text).slice(-MOST_REPORTED));
    const exitCode = await shell.run(line, {
      write,
      signal,
      env: identityAt(first),
      onEdit: ({ text }) => text,
    });
    if (signal.aborted) output = `A set-up is stopped after ${seconds} seconds.`;
    if (exitCode !== 0 || signal.aborted)
      throw new Error(`Set-up line ${first + 1} failed: ${lines[first]}\n${output}`.trim());
  }
  await git.repo('/').history.clear();
}

/** In a set-up that has no other use for the home directory, `cd` and `cd ~` lead back to where it began. */
function withHomeAt(directory: string, lines: readonly string[]): readonly string[] {
  if (lines.some((line) => /(?<!\bcd) ~(\/|\s|$)|\$\{?HOME\b|<</.test(line))) return lines;
  const toHome = /(?<=^|&& ?|; ?)cd(?: ~(?=\/)|(?: ~)?(?= ?(?:$|&&|;)))/g;
  return lines.map((line) => line.replace(toHome, () => `cd ${quote(directory)}`));
}

function identityAt(minute: number): Record<string, string> {
  const fields = Object.entries({ ...SETUP_AUTHOR, DATE: `${SETUP_TIME + minute * 60} +0000` });
  const roles = ['AUTHOR', 'COMMITTER'];
  return Object.fromEntries(
    roles.flatMap((role) => fields.map(([key, value]) => [`GIT_${role}_${key}`, value])),
  );
}

/** The lines of a script that is written as one text, without the indentation that they share. */
export function linesOf(script: string): string[] {
  const lines = script.trim().split(/\r?\n/);
  const indentOf = (line: string): number => line.length - line.trimStart().length;
  const firstIndent = indentOf(script.slice(script.lastIndexOf('\n', indentOf(script)) + 1));
  // In an attribute, the first line may follow the quote at once.
  const indents = lines
    .slice(1)
    .filter((line) => line.trim() !== '')
    .map(indentOf);
  const shared = indents.reduce((least, indent) => Math.min(least, indent), firstIndent || Infinity);
  return lines.map((line, at) => (at === 0 ? line : line.slice(shared)));
}
