import { abbrevOption } from '../../options/abbrev.ts';
import { flag, list, text } from '../../table.ts';

export const lsFilesOptions = {
  null: flag('End each entry with a NUL, and quote no path.', { short: 'z', own: true }),
  tags: flag('Put a letter for its state before each path.', { short: 't', own: true }),
  assumedTags: flag('Like -t, in lower case for files that are assumed unchanged.', {
    short: 'v',
    own: true,
  }),
  monitorTags: flag('Like -t. No file is ever vouched for by a file system monitor.', {
    short: 'f',
    own: true,
  }),
  cached: flag('List the index. This is the default.', { short: 'c' }),
  deleted: flag('List tracked files that are gone.', { short: 'd' }),
  modified: flag('List tracked files that differ from the index.', { short: 'm' }),
  others: flag('List untracked files.', { short: 'o' }),
  ignored: flag('List only files that are ignored.', { short: 'i' }),
  stage: flag('Show the mode, id and stage of each entry.', { short: 's' }),
  killed: flag('List untracked files that are in the way of tracked ones.', { short: 'k' }),
  directory: flag('Name an untracked directory once, and not its files.'),
  eol: flag('Show the line endings in the index and the file, and their attribute.'),
  emptyDirectory: flag('With --directory, list empty ones too. On by default.'),
  unmerged: flag('List only unmerged entries, with their stages.', { short: 'u' }),
  resolveUndo: flag('List the conflicts that have been resolved.'),
  exclude: list('<pattern>', 'Ignore files that match.', { short: 'x', noNegation: true }),
  excludeFrom: list('<file>', 'Read patterns to ignore from a file.', {
    short: 'X',
    noNegation: true,
    completes: 'path',
  }),
  excludePerDirectory: text(
    '<name>',
    'Read patterns to ignore from the file of this name in each directory.',
  ),
  excludeStandard: flag('Ignore what other commands ignore.', { noNegation: true }),
  fullName: flag('Give paths from the top of the work tree.', { noNegation: true }),
  recurseSubmodules: flag('List the files of active submodules in their place.'),
  errorUnmatch: flag('Fail if a pathspec matches nothing.'),
  withTree: text('<tree-ish>', 'List the paths of a tree too that the index lacks.', {
    completes: 'revision',
  }),
  abbrev: abbrevOption,
  debug: flag('Show what the index remembers of each file.'),
  deduplicate: flag('Name each path once.'),
  format: text('<format>', 'Show each entry in this format.', { noNegation: true }),
};
