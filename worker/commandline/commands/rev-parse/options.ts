import { choice, flag, inModes, list, text } from '../../table.ts';

const refs = (help: string): ReturnType<typeof list> =>
  list('<pattern>', help, { bare: '', noNegation: true });
const query = (help: string): ReturnType<typeof flag> => flag(help, { noNegation: true });

export const options = {
  ...inModes(['revisions'], {
    verify: flag('Take exactly one revision, and fail if it names nothing.'),
    quiet: flag('With `--verify`, fail without a word.', { short: 'q' }),
    short: text('<n>', 'Verify, and print the id with at least this many digits.', { bare: 'auto' }),
    abbrevRef: choice(['auto', 'strict', 'loose'], 'Print the short names of refs.', { bare: 'auto' }),
    symbolic: flag('Print revisions as they were given.'),
    symbolicFullName: flag('Print the full names of refs.'),
    not: query('Turn round the `^` of the revisions that follow.'),
    default: text('<revision>', 'The revision to take if none is given.', { completes: 'revision' }),
    all: query('Take every ref.'),
    branches: refs('Take the branches, or those that match.'),
    tags: refs('Take the tags, or those that match.'),
    remotes: refs('Take the remote-tracking branches, or those that match.'),
    glob: list('<pattern>', 'Take the refs that match.'),
    exclude: list('<pattern>', 'Leave these out of the refs that the next option takes.'),
    disambiguate: list('<prefix>', 'Take every object whose id starts so.'),
    since: list('<date>', 'Print a date as `--max-age`.'),
    after: list('<date>', 'Print a date as `--max-age`.'),
    until: list('<date>', 'Print a date as `--min-age`.'),
    before: list('<date>', 'Print a date as `--min-age`.'),
    revsOnly: query('Print only what `rev-list` would take.'),
    noRevs: query('Print only what `rev-list` would not take.'),
    flags: query('Print no paths.'),
    noFlags: query('Print no options.'),
    sq: flag('Print one line, quoted for a shell.'),
    sqQuote: flag('Only quote the words for a shell.'),
  }),
  ...inModes(['places'], {
    gitDir: query('Print the git directory.'),
    absoluteGitDir: query('Print the git directory as an absolute path.'),
    gitCommonDir: query('Print the git directory that all worktrees share.'),
    gitPath: list('<path>', 'Print where a file of the git directory is.'),
    resolveGitDir: list('<path>', 'Print the git directory that a path is or names.'),
    showToplevel: query('Print the top of the work tree.'),
    showSuperprojectWorkingTree: query('In a submodule, print the top of the work tree that holds it.'),
    showPrefix: query('Print the way from the top of the work tree to here.'),
    showCdup: query('Print the way from here to the top of the work tree.'),
    showObjectFormat: choice(['storage', 'input', 'output'], 'Print the hash that ids are made with.', {
      bare: 'storage',
    }),
    isInsideGitDir: query('Say whether this is inside the git directory.'),
    isInsideWorkTree: query('Say whether this is inside the work tree.'),
    isBareRepository: query('Say whether the repository has no work tree.'),
    isShallowRepository: query('Say whether the history is cut short.'),
    pathFormat: choice(['absolute', 'relative'], 'How the paths that follow are printed.'),
  }),
};
