import { GitError } from '../primitives/errors.ts';
import { commandNames } from './catalog.ts';
import { nearest } from './nearest.ts';

const NO_HELPERS = 'Credentials are asked for when a server wants them.';

/** Commands of git's that books teach and Switchyard lacks, each with what to do without it. */
const LACKING = new Map([
  ['credential', NO_HELPERS],
  ['credential-cache', NO_HELPERS],
  ['credential-store', NO_HELPERS],
  ['difftool', '`git diff` takes the same revisions and paths.'],
  ['filter-branch', 'To change each commit of a branch, use `git rebase --root --exec <command>`.'],
  ['mergetool', 'Edit each file that `git status` lists as unmerged, and then `git add` it.'],
  ['replace', 'To put commits on another history, use `git rebase --onto`.'],
  ['rerere', 'Resolutions are not recorded, so settle the conflict again.'],
  ['subtree', 'To copy a branch into a folder, use `git read-tree --prefix=<folder>/ -u <branch>`.'],
]);

/** The error for a word that is neither a command nor an alias. */
export function unknownCommand(name: string): GitError {
  const advice = LACKING.get(name);
  const message =
    advice === undefined
      ? `'${name}' is not a git command. See 'git --help'.`
      : `'${name}' is a git command that Switchyard does not have.`;
  const hint = advice ?? suggestionFor(name);
  return new GitError('unknown-command', message, { exitCode: 1, stderr: `git: ${message}\n`, hint });
}

function suggestionFor(name: string): string | undefined {
  const close = nearest(name, commandNames);
  return close.length > 0 ? `Did you mean ${close.map((it) => `\`git ${it}\``).join(' or ')}?` : undefined;
}
