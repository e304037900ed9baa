import {
  copyBranch,
  createBranch,
  describeBranch,
  renameBranch,
  setUpstream,
  unsetUpstream,
} from '../../commands/branch.ts';
import { checkDeletion, removeBranches } from '../../commands/branch/delete.ts';
import { branchRefs } from '../../commands/branch/list.ts';
import { checkAutoSetupRebase, type UpstreamSetup } from '../../checkout/tracking.ts';
import { fatal, GitError, usageError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { Cli } from '../cli.ts';
import { exclusive, refuseClashes } from '../exclusions.ts';
import { wrongOperands } from '../misuse.ts';
import { abbreviationLength, abbrevOption } from '../options/abbrev.ts';
import { wantsColor } from '../output/color.ts';
import { columnLayout, columnOption, IN_COLUMNS, inColumns } from '../output/columns.ts';
import { compileRefFormat } from '../output/ref-format.ts';
import { narrowingOption, olderListOptions, refFilterOf, refListOptions } from '../options/ref-list.ts';
import { upstreamLines } from '../output/tracking.ts';
import { choice, count, defineCommand, flag, inModes, synonym, text, type Line } from '../table.ts';
import { branchLines } from './branch/list.ts';

const options = {
  ...inModes(['list'], {
    list: flag('List the branches, or those that match the patterns.', { short: 'l' }),
    all: synonym(['--kind=all'], 'List local and remote-tracking branches.', { short: 'a' }),
    verbose: count('Show the commit, and given twice, the upstream and the worktree.', { short: 'v' }),
    abbrev: abbrevOption,
    column: columnOption,
    ...refListOptions,
    ...olderListOptions,
    showCurrent: flag("Print the current branch's name."),
  }),
  ...inModes(['list', 'delete'], {
    kind: choice(['local', 'remote', 'all'], 'Which branches are meant.', { own: true }),
    remotes: synonym(['--kind=remote'], 'List or delete remote-tracking branches.', { short: 'r' }),
  }),
  ...inModes(['create'], {
    track: choice(['direct', 'inherit'], "Track the start point, or the start point's upstream.", {
      short: 't',
      bare: 'direct',
      negated: 'none',
      invalid: () => usageError('invalid-argument', 'option `--track\' expects "direct" or "inherit"'),
    }),
    createReflog: flag('Keep a reflog for the branch.'),
    recurseSubmodules: flag('Create it in the submodules too, if `submodule.propagateBranches` allows.'),
    setUpstream: flag('No longer supported, as in git.', { hidden: true }),
  }),
  ...inModes(['delete'], {
    delete: flag('Delete branches that are merged.', { short: 'd' }),
    forceDelete: synonym(['--delete', '--force'], 'Delete branches, merged or not.', {
      short: 'D',
      own: true,
    }),
  }),
  ...inModes(['move'], {
    move: flag('Rename a branch.', { short: 'm' }),
    forceMove: synonym(['--move', '--force'], 'Rename, even over another branch.', { short: 'M', own: true }),
    copy: flag('Copy a branch.', { short: 'c' }),
    forceCopy: synonym(['--copy', '--force'], 'Copy, even over another branch.', { short: 'C', own: true }),
  }),
  ...inModes(['settings'], {
    setUpstreamTo: text('<upstream>', 'Make the branch track another.', { short: 'u', completes: 'branch' }),
    unsetUpstream: flag('Make the branch track nothing.'),
    editDescription: flag('Edit the text that says what the branch is for.'),
  }),
  force: flag('Replace a branch that exists, or delete one that is not merged.', {
    short: 'f',
    modes: ['create', 'delete', 'move'],
  }),
  quiet: flag('Print only errors and warnings.', { short: 'q' }),
};

type BranchLine = Line<typeof options>;

export const command = defineCommand({
  summary: 'List, create, rename or delete branches.',
  usage: [
    '[<options>] [-r | -a] [--list <pattern>...]',
    '[-f] [--track] <name> [<start-point>]',
    '[-r] (-d | -D) <name>...',
    '(-m | -M | -c | -C) [<old>] <new>',
    '(-u <upstream> | --unset-upstream | --edit-description) [<name>]',
  ],
  modes: {
    list: 'Listing',
    create: 'Creating',
    delete: 'Deleting',
    move: 'Renaming and copying',
    settings: 'Settings',
  },
  options,
  needs: 'repository',
  exclusions: [
    exclusive(
      [
        '--delete',
        '--move',
        '--copy',
        '--set-upstream-to',
        '--unset-upstream',
        '--edit-description',
        '--show-current',
        '--list/--contains/--no-contains/--points-at/--merged/--no-merged',
      ],
      {
        error: () => usageError('invalid-argument', 'these options cannot be used together', { stderr: '' }),
      },
    ),
    exclusive(['--column', '--verbose'], { when: IN_COLUMNS }),
  ],
  completes: ['branch'],
  run(line, cli) {
    const { options, operands } = line;
    checkAutoSetupRebase(cli.config);
    const head = cli.repo.refs.follow('HEAD')?.name;
    if (head === undefined) throw fatal('corrupt-ref', 'Failed to resolve HEAD as a valid ref.');
    if (!/^(HEAD$|refs\/heads\/)/.test(head)) throw fatal('corrupt-ref', 'HEAD not found below refs/heads!');
    const actions = [
      options.delete && remove,
      options.move && move,
      options.copy && move,
      options.setUpstreamTo !== undefined && changeUpstream,
      options.unsetUpstream && changeUpstream,
      options.editDescription && editDescription,
      options.showCurrent && showCurrent,
      (options.list || narrowingOption(options) !== undefined) && list,
    ].filter((action) => typeof action === 'function');
    const [action = operands.length === 0 ? list : create] = actions;
    if (options.recurseSubmodules && action !== create)
      throw fatal('invalid-argument', '--recurse-submodules can only be used to create branches');
    return action(line, cli);
  },
});

function list(line: BranchLine, cli: Cli): void {
  const { options, operands } = line;
  const { repo } = cli;
  const { verbose, kind, format } = options;
  const filter = refFilterOf(repo, options, operands);
  const layout = columnLayout(cli, 'branch', options.column);
  if (layout) refuseClashes(line, IN_COLUMNS);
  const color = wantsColor(cli, 'branch', options.color);
  const style = { verbose, color, mixed: kind === 'all', abbreviation: abbreviationLength(options.abbrev) };
  const refs = branchRefs(repo, { ...filter, kind, details: verbose > 0 });
  const lines =
    format === undefined
      ? branchLines(cli, refs, style)
      : refs.map(compileRefFormat(repo, format, { color }));
  cli.write(joinLines(inColumns(lines, verbose > 0 ? undefined : layout)));
}

function showCurrent(_line: BranchLine, cli: Cli): void {
  const { branch } = cli.repo.refs.head();
  if (branch !== undefined) cli.out(branch);
}

function create({ options, operands: [name = '', startPoint, ...extra] }: BranchLine, cli: Cli): void {
  if (extra.length > 0) throw wrongOperands();
  if ((options.kind ?? 'local') !== 'local') {
    const message = "The -a, and -r, options to 'git branch' do not take a branch name.";
    throw fatal('invalid-argument', `${message}\nDid you mean to use: -a|-r --list <pattern>?`);
  }
  if (options.setUpstream) {
    const message =
      "the '--set-upstream' option is no longer supported. Please use '--track' or '--set-upstream-to' instead.";
    throw fatal('unsupported', message);
  }
  const { force, track, createReflog, recurseSubmodules, quiet } = options;
  const created = createBranch(cli.repo, { name, startPoint, force, track, createReflog, recurseSubmodules });
  announce(cli, created.upstream, quiet);
  for (const { submodules, upstream } of created.inSubmodules) {
    const prefix = submodules.map((submodule) => `submodule '${submodule}': `).join('');
    if (!quiet) cli.out(`${prefix}creating branch '${created.name}'`);
    announce(cli, upstream, quiet, prefix);
  }
}

function announce(cli: Cli, upstream: UpstreamSetup | undefined, quiet = false, prefix = ''): void {
  if (upstream !== undefined && !quiet)
    cli.write(joinLines(upstreamLines(upstream).map((line) => prefix + line)));
}

/** Like git, this deletes the branches that it can, and reports the others. */
function remove({ options: { kind, force, quiet }, operands }: BranchLine, cli: Cli): number {
  if (operands.length === 0) throw fatal('invalid-argument', 'branch name required');
  if (kind === 'all') throw fatal('invalid-argument', 'cannot use -a with -d');
  const remote = kind === 'remote';
  const words = [...new Set(operands)];
  const branches = words.flatMap((word) => {
    try {
      return checkDeletion(cli.repo, word, { remote, force });
    } catch (error) {
      if (!(error instanceof GitError) || error.exitCode !== 1) throw error;
      cli.report(error);
      return [];
    }
  });
  removeBranches(cli.repo, branches);
  for (const { name, oid, target = 'broken' } of quiet ? [] : branches) {
    cli.out(
      `Deleted ${remote ? 'remote-tracking ' : ''}branch ${name} (was ${oid ? cli.repo.abbreviate(oid) : target}).`,
    );
  }
  return branches.length < words.length ? 1 : 0;
}

function move({ options: { copy, force }, operands }: BranchLine, cli: Cli): void {
  const [to, from, ...extra] = operands.toReversed();
  if (to === undefined) throw fatal('invalid-argument', 'branch name required');
  if (extra.length > 0) {
    throw fatal(
      'invalid-argument',
      `too many ${copy ? 'branches for a copy' : 'arguments for a rename'} operation`,
    );
  }
  if (copy) copyBranch(cli.repo, { from, to, force });
  else renameBranch(cli.repo, { from, to, force });
}

function changeUpstream({ options, operands: [branch, ...extra] }: BranchLine, cli: Cli): void {
  const upstream = options.setUpstreamTo;
  if (extra.length > 0) {
    throw fatal(
      'invalid-argument',
      `too many arguments to ${upstream === undefined ? 'unset' : 'set new'} upstream`,
    );
  }
  if (upstream === undefined) unsetUpstream(cli.repo, { branch });
  else announce(cli, setUpstream(cli.repo, { branch, upstream }), options.quiet);
}

async function editDescription({ operands: [branch, ...extra] }: BranchLine, cli: Cli): Promise<void> {
  if (extra.length > 0) throw fatal('invalid-argument', 'cannot edit description of more than one branch');
  await describeBranch(cli.repo, { branch });
}
