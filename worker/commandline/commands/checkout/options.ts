import type { FileOptions } from '../../../checkout/file-options.ts';
import { fatal, usageError, type GitError } from '../../../primitives/errors.ts';
import { parseBool } from '../../../repository/config/config.ts';
import { pathspecOptions } from '../../options/pathspec.ts';
import { choice, flag, synonym, text, type Values } from '../../table.ts';

// The options that switch, checkout and restore share.

export const sharedOptions = {
  quiet: flag('Print only errors.', { short: 'q' }),
  recurseSubmodules: text('<when>', 'Move active submodules along.', { bare: 'yes', negated: 'no' }),
  progress: flag('Report progress, even to something that is not a terminal.'),
  merge: flag('Merge local changes into the target, or bring back the conflict of a path.', { short: 'm' }),
  conflictStyle: choice(['merge', 'diff3', 'zdiff3'], 'Mark conflicts in this way.', {
    own: true,
    invalid: (style) => fatal('invalid-argument', `unknown style '${style}' given for 'merge.conflictstyle'`),
  }),
  conflict: synonym(['--merge', '--conflict-style={}'], 'Merge, and mark conflicts in this way.', {
    value: '<style>',
    last: true,
  }),
};

export const moveOptions = {
  detach: flag('Detach HEAD at the commit.', { short: 'd', modes: ['detach'] }),
  track: choice(['direct', 'inherit'], "Make the start point, or its upstream, the new branch's upstream.", {
    short: 't',
    bare: 'direct',
    negated: 'none',
    modes: ['create'],
    invalid: () => usageError('invalid-argument', 'option `--track\' expects "direct" or "inherit"'),
  }),
  orphan: text('<new-branch>', 'Start a branch with no history.', { modes: ['orphan'] }),
  replace: flag('If the new branch exists, reset it.', { own: true, modes: ['create'] }),
  guess: flag('Make a missing branch from the remote branch of its name. On by default.', {
    modes: ['branch'],
  }),
  ignoreOtherWorktrees: flag('Switch even to a branch that another worktree is on.', { modes: ['branch'] }),
};

export const overwriteOptions = {
  overwriteUntracked: flag('When changes are discarded, destroy untracked files in the way too.', {
    own: true,
  }),
  overwriteIgnore: flag('Overwrite ignored files in the way. On by default.'),
};

export const pathOptions = {
  side: choice(['ours', 'theirs'], 'Take one side of each unmerged path.', { own: true }),
  ours: synonym(['--side=ours'], 'Take our side of each unmerged path.', { short: '2', noNegation: true }),
  theirs: synonym(['--side=theirs'], 'Take their side of each unmerged path.', {
    short: '3',
    noNegation: true,
  }),
  patch: flag('Choose hunks one by one.', { short: 'p' }),
  ignoreSkipWorktreeBits: flag('Include the paths that a sparse checkout hides.'),
  ...pathspecOptions,
};

/** The typed form of the options that all three commands have. */
export function sharedChoices({
  conflictStyle,
  recurseSubmodules,
}: Values<typeof sharedOptions>): Pick<FileOptions, 'conflictStyle' | 'recurseSubmodules'> {
  const recurse = recurseSubmodules === undefined ? undefined : parseBool(recurseSubmodules);
  if (recurseSubmodules !== undefined && recurse === undefined) {
    throw fatal('invalid-argument', `bad recurse-submodules argument: ${recurseSubmodules}`);
  }
  return { conflictStyle, recurseSubmodules: recurse };
}

export function badLine(message: string): GitError {
  return fatal('invalid-argument', message);
}
