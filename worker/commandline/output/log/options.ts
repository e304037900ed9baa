import { fatal } from '../../../primitives/errors.ts';
import { choice, flag, integer, list, synonym, text, type Values } from '../../table.ts';
import { diffOptions } from '../diff/options.ts';

const own = { own: true } as const;
const optional = { bare: '' } as const;

/** Where a walk starts. These act in the order of the line. */
const tipOptions = {
  all: flag('Start from every ref, and from HEAD.'),
  branches: text('<pattern>', 'Start from the branches.', optional),
  tags: text('<pattern>', 'Start from the tags.', optional),
  remotes: text('<pattern>', 'Start from the remote-tracking branches.', optional),
  glob: text('<pattern>', 'Start from the refs that match.'),
  exclude: text('<pattern>', 'Leave these refs out of the next of those options.'),
  reflog: flag('Start from every commit in a reflog.'),
  singleWorktree: flag("Leave other worktrees' HEADs out of --all."),
  not: flag('Exclude the revisions that follow, up to the next --not.'),
  stdin: flag('Read more revisions from stdin, one a line.'),
  ignoreMissing: flag('Pass over revisions that name nothing.'),
};

const limitOptions = {
  maxCount: integer('<number>', 'At most this many commits.', { short: 'n' }),
  skip: integer('<number>', 'Pass over this many first.'),
  since: text('<date>', 'Stop at older commits.'),
  after: synonym(['--since={}'], 'Stop at older commits.', { value: '<date>' }),
  maxAge: synonym(['--since=@{} +0000'], 'Stop at commits before this timestamp.', { value: '<timestamp>' }),
  sinceAsFilter: text('<date>', 'Leave out older commits, but look beyond them.'),
  until: text('<date>', 'Leave out newer commits.'),
  before: synonym(['--until={}'], 'Leave out newer commits.', { value: '<date>' }),
  minAge: synonym(['--until=@{} +0000'], 'Leave out commits after this timestamp.', { value: '<timestamp>' }),
  author: list('<pattern>', 'Only commits by a matching author.'),
  committer: list('<pattern>', 'Only commits by a matching committer.'),
  grep: list('<pattern>', 'Only commits with a matching message.'),
  grepReflog: list('<pattern>', 'Only reflog entries that match.'),
  allMatch: flag('The message must match every --grep.'),
  invertGrep: flag('The message must match no --grep.'),
  regexpIgnoreCase: flag('Match in any case.', { short: 'i' }),
  syntax: choice(['basic', 'extended', 'fixed', 'perl'], 'How patterns are read.', own),
  basicRegexp: synonym(['--syntax=basic'], 'Patterns are basic regular expressions.'),
  extendedRegexp: synonym(['--syntax=extended'], 'Patterns are extended ones.', { short: 'E' }),
  fixedStrings: synonym(['--syntax=fixed'], 'Patterns are plain text.', { short: 'F' }),
  perlRegexp: synonym(['--syntax=perl'], "Patterns are in JavaScript's syntax, which is close to Perl's.", {
    short: 'P',
  }),
  minParents: integer('<number>', 'Only commits with at least this many parents.'),
  maxParents: integer('<number>', 'Only commits with at most this many parents.'),
  merges: synonym(['--min-parents=2'], 'Only merges.', { noNegation: true }),
  noMerges: synonym(['--max-parents=1'], 'No merges.', { noNegation: true }),
  firstParent: flag('Stay on the main line, and enter no merged branch.'),
  excludeFirstParentOnly: flag('Do the same for what is excluded.'),
  cherryMark: flag('Mark commits whose patch both sides of A...B have with =, and others with +.'),
  cherryPick: flag('Leave those commits out.'),
  leftOnly: flag('Only the left side of A...B.'),
  rightOnly: flag('Only the right side of A...B.'),
  cherry: synonym(
    ['--right-only', '--cherry-mark', '--max-parents=1'],
    'What the right side has, as `git cherry` marks it.',
  ),
  walkReflogs: flag('Walk reflogs, not parents.', { short: 'g' }),
  merge: flag('The commits of either side that touch a file in conflict.'),
  boundary: flag('Also the excluded parents of what is shown.'),
};

const shapeOptions = {
  simplifyByDecoration: flag('Only commits that a ref points at.'),
  showPulls: flag('Also merges that brought a change of the paths in.'),
  fullHistory: flag('Follow every parent, whatever the paths.'),
  sparse: flag('Also commits that change none of the paths.'),
  dense: synonym(['--no-sparse'], 'Only commits that change the paths. The default.'),
  simplifyMerges: flag('Follow every parent, and then leave out needless merges.'),
  removeEmpty: flag('Stop where the paths came into being.'),
  ancestryPath: list(
    '<commit>',
    'Only its ancestors and descendants. By default, of what is excluded.',
    optional,
  ),
  order: choice(['date', 'author-date', 'topological'], 'Show no parent before its children.', own),
  dateOrder: synonym(['--order=date'], 'Children first, then by commit date.'),
  authorDateOrder: synonym(['--order=author-date'], 'Children first, then by author date.'),
  topoOrder: synonym(['--order=topological'], 'Children first, and each branch together.'),
  reverse: flag('The oldest first.'),
  noWalk: choice(['sorted', 'unsorted'], 'Only the commits that are named.', {
    bare: 'sorted',
    noNegation: true,
  }),
  doWalk: flag('Their ancestors too.'),
};

const formatOptions = {
  pretty: text('<format>', 'How each commit is written: a name such as `fuller`, or placeholders.', {
    bare: 'medium',
  }),
  format: synonym(['--pretty={}'], 'The same as --pretty.', { value: '<format>' }),
  oneline: synonym(['--pretty=oneline', '--abbrev-commit'], 'One short line for each commit.'),
  abbrevCommit: flag("Shorten each commit's own id."),
  date: text('<format>', 'How dates are written.'),
  relativeDate: synonym(['--date=relative'], 'Write dates as ages.'),
  encoding: text('<encoding>', 'Only UTF-8 is written.', { hidden: true }),
  expandTabs: text('<n>', 'Turn tabs in messages into spaces.', { bare: '8', negated: '0' }),
  parents: flag("Give each commit's parents."),
  children: flag("Give each commit's children."),
  leftRight: flag('Mark the sides of A...B with < and >.'),
  graph: flag('Draw the history beside the commits.'),
};

/** The options of every command that walks history. */
export const walkOptions = { ...tipOptions, ...limitOptions, ...shapeOptions, ...formatOptions };
export type WalkValues = Values<typeof walkOptions>;

/** The options of `log`, and of the commands that print as it does. */
export const logOptions = {
  ...walkOptions,
  decorate: text('<style>', 'Name the refs at each commit: short, full, auto or no.', {
    bare: 'short',
    negated: 'no',
  }),
  decorateRefs: list('<pattern>', 'Name only these refs.'),
  decorateRefsExclude: list('<pattern>', 'Do not name these refs.'),
  clearDecorations: flag('Name refs of every kind.'),
  source: flag('Name the ref by which each commit was reached.'),
  mailmap: flag('Correct names and addresses by .mailmap. On by default.'),
  useMailmap: synonym(['--mailmap'], 'The same as --mailmap.', { hidden: true, noNegation: true }),
  noUseMailmap: synonym(['--no-mailmap'], 'The same as --no-mailmap.', { hidden: true, noNegation: true }),
  notes: list('<ref>', 'Show the notes on each commit.', optional),
  showNotes: synonym(['--notes', '--notes={}'], 'Show these notes beside the usual ones.', {
    value: '<ref>',
    hidden: true,
    ...optional,
  }),
  showSignature: flag("Check each commit's signature, and show the verifier's report."),
  logSize: flag("Give each message's length in bytes."),
  showLinearBreak: text('<barrier>', 'Mark where a commit is no parent of the last.', {
    bare: '                    ..........',
  }),
  follow: flag('Follow one file through its renames.'),
  lines: list('<range>:<file>', 'Follow some lines: `<start>,<end>` or `:<function>`, as for blame.', {
    short: 'L',
    ...own,
  }),
  fullDiff: flag('Show all that a commit changed, not only the paths.'),
  root: flag('Show a first commit as adding all its files. On by default.'),
  diffMerges: text(
    '<format>',
    'How merges are compared: off, on, first-parent, separate, combined or dense-combined.',
    { negated: 'off' },
  ),
  eachParent: flag('Compare merges with each parent, if diffs are shown.', { short: 'm', ...own }),
  combined: flag('Show combined diffs for merges, and patches for the rest.', { short: 'c', ...own }),
  cc: flag('The same, without hunks that take one side as it was.'),
  combinedAllPaths: flag('In a combined diff, name the file as each parent has it.'),
  recursive: flag('Look into subtrees.', { short: 'r', hidden: true, ...own }),
  trees: flag('List changed trees too.', { short: 't', ...own }),
  ...diffOptions,
  quiet: flag('Print no diffs.', { short: 'q' }),
};
export type LogValues = Values<typeof logOptions>;

/** What `log` and its kin have in common, as commands. */
export const logGrammar = {
  completes: ['revision', 'path'],
  digits: 'maxCount',
  noAbbreviations: true,
  unknownOption: (word: string) => fatal('unknown-option', `unrecognized argument: ${word}`),
} as const;
