import { checkDownloaded, checkOutLfs, fetchLfs, pullLfs } from '../../commands/lfs/fetch.ts';
import { listLfsFiles } from '../../commands/lfs/list.ts';
import { pushLfs } from '../../commands/lfs/push.ts';
import { listLfsPatterns, trackLfs, untrackLfs, type LfsPattern } from '../../commands/lfs/track.ts';
import { fatal, GitError, usageError } from '../../primitives/errors.ts';
import { quotePath } from '../../primitives/path-quoting.ts';
import { dirname, joinPath, relativePath, resolvePath } from '../../primitives/path.ts';
import { splitPatterns, type LfsPathOptions } from '../../remote/lfs/settings.ts';
import type { LfsTransferOutcome } from '../../remote/lfs/transfer.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import { defineCommand, flag, text, type Values } from '../table.ts';

/** The commands of git-lfs that we do not have. */
const OTHERS =
  `clean completion dedup env ext filter-process fsck lock locks logs merge-driver migrate pointer post-checkout
  post-commit post-merge pre-push prune smudge standalone-file status uninstall unlock update version`.split(
    /\s+/,
  );

const pathOptions = {
  include: text('<patterns>', 'Take only the paths that match this list, which has commas.', { short: 'I' }),
  exclude: text('<patterns>', 'Leave out the paths that match this list.', { short: 'X' }),
};

const install = defineCommand({
  summary: 'Do nothing, as Git LFS is built in.',
  usage: ['[--local] [--force]'],
  options: {
    local: flag('For this repository, where it is on already.'),
    force: flag('Whatever is set up already.', { short: 'f' }),
  },
  run({ operands }, cli) {
    checkAtMost(0, operands);
    cli.out('Git LFS initialized.');
  },
});

const track = defineCommand({
  summary: 'Keep the files that match in Git LFS, or list the patterns.',
  usage: ['[--filename] [<pattern>...]'],
  options: { filename: flag('Take names of files, with no wildcards.') },
  completes: ['path'],
  needs: 'work-tree',
  run({ options, operands: patterns }, cli) {
    if (patterns.length === 0) return printPatterns(cli, listLfsPatterns(cli.repo));
    const { changed } = trackLfs(cli.repo, { patterns, literal: options.filename });
    for (const pattern of patterns) {
      cli.out(
        changed.includes(pattern) ? `Tracking ${quoted(pattern)}` : `${quoted(pattern)} already supported`,
      );
    }
  },
});

const untrack = defineCommand({
  summary: 'Take patterns out of .gitattributes.',
  usage: ['<pattern>...'],
  options: {},
  needs: 'work-tree',
  run({ operands: patterns }, cli) {
    if (patterns.length === 0) throw usageError('invalid-argument', 'need a pattern');
    for (const pattern of untrackLfs(cli.repo, { patterns }).changed)
      cli.out(`Untracking ${quoted(pattern)}`);
  },
});

const lsFiles = defineCommand({
  summary: 'List the files of Git LFS. A * marks one whose content is checked out.',
  usage: ['[<options>] [<revision>]'],
  options: {
    long: flag('Show the whole hash.', { short: 'l' }),
    size: flag('Show the size.', { short: 's' }),
    nameOnly: flag('Show no hash and no mark.', { short: 'n' }),
    all: flag('List every version in all of history.', { short: 'a' }),
    ...pathOptions,
  },
  completes: ['revision'],
  run({ options, operands }, cli) {
    checkAtMost(1, operands);
    const files = listLfsFiles(cli.repo, { ...pathsOf(options), all: options.all, revision: operands[0] });
    for (const { path, oid, size, isCheckedOut } of files) {
      const start = options.nameOnly
        ? ''
        : `${options.long ? oid : oid.slice(0, 10)} ${isCheckedOut ? '*' : '-'} `;
      cli.out(`${start}${quotePath(path, false)}${options.size ? ` (${sizeText(size)})` : ''}`);
    }
  },
});

const fetch = defineCommand({
  summary: 'Download contents, and change no file.',
  usage: ['[<options>] [<remote> [<revision>...]]'],
  options: { all: flag('Download every version in all of history.'), ...pathOptions },
  exclusions: [exclusive(['--all', '--include/--exclude'])],
  completes: ['remote', 'revision'],
  async run({ options, operands: [remote, ...named] }, cli) {
    const revisions = named.length > 0 ? named : undefined;
    const outcome = await fetchLfs(cli.repo, { ...pathsOf(options), all: options.all, remote, revisions });
    return reportFailures(cli, outcome);
  },
});

const pull = defineCommand({
  summary: 'Download contents, and put them in place of their pointers.',
  usage: ['[<options>] [<remote>]'],
  options: pathOptions,
  completes: ['remote'],
  async run({ options, operands }, cli) {
    checkAtMost(1, operands);
    return reportFailures(cli, await pullLfs(cli.repo, { ...pathsOf(options), remote: operands[0] }));
  },
});

const checkout = defineCommand({
  summary: 'Put the contents that are here in place of their pointers.',
  usage: ['[<pattern>...]'],
  options: {},
  completes: ['path'],
  needs: 'work-tree',
  run({ operands }, cli) {
    const fromTop = operands.map((pattern) => relativePath('/', resolvePath(`/${cli.repo.prefix}`, pattern)));
    checkOutLfs(cli.repo, { include: fromTop.map((pattern) => pattern || '*') });
  },
});

const push = defineCommand({
  summary: 'Upload contents, and move no ref.',
  usage: ['[<options>] <remote> [<revision>...]'],
  options: {
    all: flag("Include the commits that the remote's tracking branches have."),
    dryRun: flag('Only list the files.', { short: 'd' }),
  },
  completes: ['remote', 'revision'],
  async run({ options, operands: [remote, ...named] }, cli) {
    if (remote === undefined) throw usageError('invalid-argument', 'need a remote');
    const revisions = named.length > 0 ? named : undefined;
    const { files } = await pushLfs(cli.repo, { ...options, remote, revisions });
    if (options.dryRun)
      for (const { oid, path } of files) cli.out(`push ${oid} => ${quotePath(path, false)}`);
  },
});

export const command = defineCommand({
  summary: 'Keep large files on a server, and only pointers to them in commits.',
  usage: ['(track | untrack | ls-files | fetch | pull | checkout | push | install) [<options>]'],
  options: {},
  subcommands: { track, untrack, 'ls-files': lsFiles, fetch, pull, checkout, push, install },
  subcommandFirst: true,
  unknownOption: () => undefined,
  run({ operands: [word] }) {
    if (word === undefined) throw usageError('invalid-argument', 'need a subcommand');
    if (OTHERS.includes(word)) throw fatal('unsupported', `git lfs ${word} is not supported`);
    throw usageError('invalid-argument', `unknown subcommand: \`${word}'`);
  },
});

function checkAtMost(count: number, operands: readonly string[]): void {
  if (operands.length > count) throw usageError('invalid-argument', 'too many arguments');
}

function pathsOf({ include, exclude }: Values<typeof pathOptions>): LfsPathOptions {
  return {
    include: include === undefined ? undefined : splitPatterns(include),
    exclude: exclude === undefined ? undefined : splitPatterns(exclude),
  };
}

/** The error is printed and not thrown, so that the contents which did come are stored. */
function reportFailures(cli: Cli, outcome: LfsTransferOutcome): number {
  try {
    checkDownloaded(outcome);
    return 0;
  } catch (error) {
    if (error instanceof GitError) return cli.report(error);
    throw error;
  }
}

function printPatterns(cli: Cli, patterns: readonly LfsPattern[]): void {
  if (patterns.length === 0) return;
  for (const kind of ['tracked', 'excluded']) {
    cli.out(`Listing ${kind} patterns`);
    for (const { pattern, source, isTracked, isLockable } of patterns) {
      if (isTracked !== (kind === 'tracked')) continue;
      const path = joinPath(dirname(source), pattern.replace(/^\//, ''));
      cli.out(`    ${path}${isLockable ? ' [lockable]' : ''} (${source})`);
    }
  }
}

function quoted(pattern: string): string {
  return JSON.stringify(pattern.replace(/^\.\//, ''));
}

/** In powers of 1,000, with a decimal below ten. */
function sizeText(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor((String(bytes).length - 1) / 3), units.length - 1);
  const amount = Math.round((10 * bytes) / 1000 ** power) / 10;
  return `${amount.toFixed(power > 0 && amount < 10 ? 1 : 0)} ${units[power]}`;
}
