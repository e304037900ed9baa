import type { CommitOptions } from '../../../commands/commit/options.ts';
import { clashingOptions, fatal, type GitError } from '../../../primitives/errors.ts';
import { joinPath, resolvePath } from '../../../primitives/path.ts';
import { decodeText } from '../../../primitives/text.ts';
import { joinParagraphs } from '../../../repository/commits/message.ts';
import { readText } from '../../../storage/files.ts';
import type { Cli } from '../../cli.ts';
import { exclusive, saying } from '../../exclusions.ts';
import { pathspecOptions, readPaths } from '../../options/pathspec.ts';
import { signingChoice, signingOption } from '../../options/signing.ts';
import { choice, count, flag, list, text, type Line, type Values } from '../../table.ts';
import { formatExclusion, formatOptions, untrackedOption } from '../status/options.ts';

const revision = { completes: 'revision' } as const;

export const commitOptions = {
  quiet: flag('Print no summary.', { short: 'q' }),
  verbose: count('Show the patch in the editor. Twice, the unstaged changes too.', { short: 'v' }),
  file: text('<file>', 'Take the message from a file, or with `-` from stdin.', {
    short: 'F',
    completes: 'path',
  }),
  author: text('<author>', 'Name the author, as `Name <address>` or by a text to find an earlier one by.'),
  date: text('<date>', 'Set the author date.'),
  message: list('<message>', 'A paragraph of the message.', { short: 'm' }),
  reeditMessage: text('<commit>', 'Take the author and the message from a commit, and edit that.', {
    short: 'c',
    ...revision,
  }),
  reuseMessage: text('<commit>', 'Take the author and the message from a commit.', {
    short: 'C',
    ...revision,
  }),
  fixup: text(
    '[(amend|reword):]<commit>',
    'Make a commit that `rebase --autosquash` folds into this one.',
    revision,
  ),
  squash: text('<commit>', 'Like --fixup, but the two messages are joined.', revision),
  resetAuthor: flag('Become the author of an amended, reused or picked commit.'),
  trailer: list('<trailer>', 'Add a trailer, as `token: value`.', { noNegation: true }),
  signoff: flag('End the message with your name, as `Signed-off-by`.', { short: 's' }),
  template: text('<file>', 'Start the message off with this file.', { short: 't', completes: 'path' }),
  edit: flag('Open the editor, even if a message is given.', { short: 'e' }),
  cleanup: choice(['default', 'strip', 'whitespace', 'verbatim', 'scissors'], 'How the message is tidied.', {
    invalid: (mode) => fatal('invalid-argument', `Invalid cleanup mode ${mode}`),
  }),
  status: flag('Show the status in the editor. On by default.'),
  gpgSign: signingOption,
  all: flag('Stage all changes to tracked files first.', { short: 'a' }),
  include: flag('Commit what is staged along with the paths.', { short: 'i' }),
  interactive: flag('Choose from a menu what is staged first.'),
  patch: flag('Choose the hunks to stage first.', { short: 'p' }),
  only: flag('Commit the paths alone. This is the default when there are any.', { short: 'o' }),
  noVerify: flag('Skip the pre-commit and commit-msg hooks.', { short: 'n' }),
  dryRun: flag('Show what would be committed, and change nothing.'),
  ...formatOptions,
  amend: flag('Replace the last commit.'),
  postRewrite: flag('Run the post-rewrite hook after amending. On by default.'),
  untrackedFiles: untrackedOption,
  allowEmpty: flag('Commit even if nothing has changed.'),
  allowEmptyMessage: flag('Commit even if the message is empty.'),
  ...pathspecOptions,
};

export const commitExclusions = [
  formatExclusion,
  exclusive(['--squash', '--fixup']),
  exclusive(['-C', '-c', '-F', '--fixup']),
  exclusive(['-m', '-C', '-c', '-F']),
  exclusive(['-m', '--fixup=amend:<commit>'], { error: () => clashingOptions('-m', '--fixup:amend') }),
  exclusive(['-m', '--fixup=reword:<commit>'], { error: () => clashingOptions('-m', '--fixup:reword') }),
  exclusive(['-i/--include', '-o/--only', '-a/--all', '--interactive/-p/--patch']),
  exclusive(['--fixup=reword:<commit>', '<pathspec>'], {
    error: (_, [path]) => badLine(`reword option of '--fixup' and path '${path}' cannot be used together`),
  }),
  exclusive(['--fixup=reword:<commit>', '--patch/--interactive/--all/--include/--only'], {
    error: saying(
      "reword option of '--fixup' and '--patch/--interactive/--all/--include/--only' cannot be used together",
    ),
  }),
  exclusive(['--pathspec-from-file', '--interactive/--patch']),
  exclusive(['--pathspec-from-file', '-a']),
];

type Given = Values<typeof commitOptions>;

/** The typed call that a line stands for. */
export async function typedOptions(
  cli: Cli,
  { options, operands }: Line<typeof commitOptions>,
): Promise<CommitOptions> {
  const autosquash = autosquashOf(options);
  const { include, only, amend, allowEmpty } = options;
  const paths = await readPaths(cli, options, operands);
  if (paths.length === 0 && (include || (only && !amend && !allowEmpty && autosquash?.action !== 'amend')))
    throw badLine('No paths with --include/--only does not make sense.');

  const message = await messageOf(cli, options);
  const asksForEditor = options.reeditMessage !== undefined ? true : undefined;
  return {
    ...options,
    paths,
    message,
    autosquash,
    edit: options.edit ?? asksForEditor,
    includeStaged: include || only ? Boolean(include) : undefined,
    reuse: options.reuseMessage ?? options.reeditMessage,
    trailers: options.trailer,
    verify: !options.noVerify,
    sign: signingChoice(options.gpgSign),
  };
}

function autosquashOf({ fixup, squash }: Given): CommitOptions['autosquash'] {
  if (fixup === undefined) return squash === undefined ? undefined : { action: 'squash', commit: squash };
  const [, action, commit = fixup] = /^([a-z]+):(.*)$/is.exec(fixup) ?? [];
  if (action === undefined || action === 'amend' || action === 'reword')
    return { action: action ?? 'fixup', commit };
  throw badLine(`unknown option: --fixup=${fixup}`);
}

async function messageOf(cli: Cli, { message, file }: Given): Promise<string | undefined> {
  if (message.length > 0) return joinParagraphs(message);
  if (file === undefined) return undefined;
  if (file === '-') return decodeText(await cli.stdin());
  const content = readText(cli.invocation.volume, resolvePath(cli.invocation.cwd, file));
  if (content !== undefined) return content;
  const shown = file.startsWith('/') ? file : joinPath(cli.repo.prefix, file);
  throw fatal('not-found', `could not read log file '${shown}': No such file or directory`);
}

function badLine(message: string): GitError {
  return fatal('invalid-argument', message);
}
