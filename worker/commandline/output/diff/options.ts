import { usageError } from '../../../primitives/errors.ts';
import { abbrevOption } from '../../options/abbrev.ts';
import { colorOption } from '../color.ts';
import { choice, count, flag, integer, list, synonym, text, type Values } from '../../table.ts';

const own = { own: true } as const;
const optional = { bare: '' } as const;

/** What to print of each changed file. */
const outputOptions = {
  patch: flag('Print a patch.', { short: 'p' }),
  unifiedPatch: synonym(['--patch'], 'Print a patch.', { short: 'u', hidden: true, ...own }),
  suppress: synonym(['--no-patch'], 'Print no diff at all.', { short: 's', ...own }),
  raw: flag("Print each file's modes, ids and status."),
  nameOnly: flag('Print only the names.'),
  nameStatus: flag('Print only the names and their status.'),
  stat: text('<width>[,<name-width>[,<count>]]', 'Print a table of how much each file changed.', optional),
  statWidth: integer('<width>', 'The width of that table.'),
  statNameWidth: integer('<width>', 'The width of its names.'),
  statGraphWidth: integer('<width>', 'The width of its bars.'),
  statCount: integer('<count>', 'How many files it lists.'),
  compactSummary: flag('Note new, gone and changed modes in that table.'),
  numstat: flag('Print the counts of added and removed lines, for programs.'),
  shortstat: flag('Print only the totals.'),
  dirstat: list('<parameters>', "Print each directory's share of the change.", { short: 'X', ...optional }),
  cumulative: synonym(['--dirstat=cumulative'], 'Count subdirectories towards their parents.'),
  dirstatByFile: synonym(['--dirstat=files', '--dirstat={}'], 'Measure that share in files.', {
    value: '<parameters>',
    ...optional,
  }),
  summary: flag('List created, deleted and renamed files, and changed modes.'),
  patchWithRaw: synonym(['--patch', '--raw'], 'Print the raw list and a patch.'),
  patchWithStat: synonym(['--patch', '--stat'], 'Print the table and a patch.'),
  check: flag('Report whitespace errors and conflict markers.'),
  null: flag('End names with NUL, and quote none.', { short: 'z', ...own }),
  output: text('<file>', 'Write to a file.', { completes: 'path' }),
  exitCode: flag('Exit with 1 if there are differences.'),
  quiet: flag('Print nothing, and exit with 1 if there are differences.'),
};

/** How a patch looks. */
const patchOptions = {
  unified: text('<n>', 'Print a patch with this many lines of context.', { short: 'U', ...optional }),
  interHunkContext: integer('<lines>', 'Join hunks that are at most this far apart.'),
  functionContext: flag('Show the whole function around each change.', { short: 'W' }),
  color: colorOption,
  colorMoved: text('<mode>', 'Give moved lines other colours.', { bare: 'default', negated: 'no' }),
  colorMovedWs: text('<modes>', 'What whitespace to ignore in moved lines.', { negated: 'no' }),
  wordDiff: choice(['plain', 'color', 'porcelain', 'none'], 'Show changed words, not lines.', {
    bare: 'plain',
    invalid: (value) => usageError('invalid-argument', `bad --word-diff argument: ${value}`),
  }),
  wordDiffRegex: text('<regex>', 'What a word is.'),
  colorWords: synonym(['--word-diff=color', '--word-diff-regex={}'], 'Show changed words by colour.', {
    value: '<regex>',
    ...optional,
  }),
  wsErrorHighlight: text('<kind>', 'In which lines whitespace errors are coloured.'),
  fullIndex: flag('Give whole ids in the headers.'),
  binary: flag('Print a patch that can be applied to binary files too.'),
  abbrev: abbrevOption,
  irreversibleDelete: flag('Leave out what deleted files held.', { short: 'D' }),
  submodule: choice(['short', 'log', 'diff'], 'How to show a submodule.', { bare: 'log' }),
  srcPrefix: text('<prefix>', 'Put this before old paths.'),
  dstPrefix: text('<prefix>', 'Put this before new paths.'),
  noPrefix: synonym(['--src-prefix=', '--dst-prefix='], 'Put nothing before paths.', { noNegation: true }),
  linePrefix: text('<prefix>', 'Put this before every line.'),
  outputIndicatorNew: text('<char>', 'The sign for added lines.'),
  outputIndicatorOld: text('<char>', 'The sign for removed lines.'),
  outputIndicatorContext: text('<char>', 'The sign for unchanged lines.'),
};

/** How two texts are matched up. */
const textOptions = {
  diffAlgorithm: text('<algorithm>', 'One of myers, minimal, patience and histogram.'),
  minimal: synonym(['--diff-algorithm=minimal'], 'Find the smallest diff.'),
  patience: synonym(['--diff-algorithm=patience'], 'Use the patience algorithm.'),
  histogram: synonym(['--diff-algorithm=histogram'], 'Use the histogram algorithm.'),
  indentHeuristic: flag('Slide changes to where they read best. On by default.'),
  ignoreAllSpace: flag('Ignore all whitespace.', { short: 'w' }),
  ignoreSpaceChange: flag('Ignore changes in the amount of whitespace.', { short: 'b' }),
  ignoreSpaceAtEol: flag('Ignore whitespace at the ends of lines.'),
  ignoreCrAtEol: flag('Ignore carriage returns at the ends of lines.'),
  ignoreBlankLines: flag('Ignore changes of blank lines only.'),
  ignoreMatchingLines: list('<regex>', 'Leave out a change if the pattern is on each of its lines.', {
    short: 'I',
  }),
  text: flag('Take binary files for text.', { short: 'a' }),
  textconv: flag("Show files through their drivers' programs. On by default."),
  noExtDiff: flag('Use no external diff program. None is ever used.', { noNegation: true, hidden: true }),
};

/** Which files are shown, and how they are paired. */
const selectionOptions = {
  detect: choice(['none', 'renames', 'copies'], 'Which moves between files to look for.', own),
  similarity: text('<n>', 'How similar a renamed or copied file must be.', own),
  copyEffort: count('Twice, to look for copies of unchanged files.', { hidden: true, ...own }),
  findRenames: synonym(['--detect=renames', '--similarity={}'], 'Look for renames.', {
    short: 'M',
    value: '<n>',
    ...optional,
  }),
  findCopies: synonym(['--detect=copies', '--similarity={}', '--copy-effort'], 'Look for copies too.', {
    short: 'C',
    value: '<n>',
    ...optional,
  }),
  findCopiesHarder: flag('Look for copies of unchanged files too.'),
  noRenames: synonym(['--detect=none'], 'Look for no renames.', { noNegation: true }),
  renameEmpty: flag('Pair empty files too. On by default.'),
  renameLimit: integer('<n>', 'With more files than this, pair only equal ones.', { short: 'l', ...own }),
  breakRewrites: text('<n>[/<m>]', 'Show a file that was rewritten as removed and added.', {
    short: 'B',
    ...optional,
  }),
  diffFilter: list('<letters>', 'Only files with one of these statuses. Small letters exclude.'),
  pickaxe: text('<string>', 'Only changes in how often a string occurs.', { short: 'S', ...own }),
  pickaxeLines: text('<regex>', 'Only changes with a line that matches.', { short: 'G', ...own }),
  findObject: list('<object-id>', 'Only changes from or to this object.'),
  pickaxeRegex: flag('Take the string of -S for a regular expression.'),
  pickaxeAll: flag('Show all files if one matches.'),
  orderFile: text('<file>', 'Order the files by the patterns in this one.', { short: 'O', ...own }),
  rotateTo: text('<file>', 'Start at this file, and show the earlier ones last.'),
  skipTo: text('<file>', 'Start at this file.'),
  swap: flag('Swap the two sides.', { short: 'R', ...own }),
  relative: text('<path>', 'Only what lies in this directory, by default the current one.', {
    bare: '.',
    negated: '',
  }),
  ignoreSubmodules: text('<when>', 'One of none, untracked, dirty and all.', { bare: 'all' }),
  itaVisibleInIndex: flag('Take an intended path for an empty file in the index.'),
  itaInvisibleInIndex: synonym(
    ['--no-ita-visible-in-index'],
    'Take an intended path for a new file in the work tree.',
  ),
};

/** The options of every command that prints diffs. `readDiffOptions` says what they ask for. */
export const diffOptions = { ...outputOptions, ...patchOptions, ...textOptions, ...selectionOptions };
export type DiffValues = Values<typeof diffOptions>;
