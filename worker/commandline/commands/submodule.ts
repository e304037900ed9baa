import {
  addSubmodule,
  deinitSubmodules,
  initSubmodules,
  syncSubmodules,
  updateSubmodules,
} from '../../commands/submodule.ts';
import { Scope } from '../../commands/submodule/scope.ts';
import { usageError } from '../../primitives/errors.ts';
import { storableUrl } from '../../remote/address.ts';
import { ConfigFile } from '../../repository/config/edit.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import { GITMODULES } from '../../repository/submodules/submodules.ts';
import { absorbGitDir } from '../../repository/submodules/git-dirs.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import { wrongOperands } from '../misuse.ts';
import { operandsFor } from '../options/operand-count.ts';
import { submoduleReporter } from '../output/submodule-report.ts';
import { choice, defineCommand, flag, integer, synonym, text } from '../table.ts';
import { foreach } from './submodule/foreach.ts';
import { quiet, recursive } from './submodule/options.ts';
import { status } from './submodule/status.ts';

const depth = integer('<depth>', 'Get only this many commits of history.');
const progress = flag('Show progress, even with no terminal.');

const add = defineCommand({
  summary: 'Clone a repository into the work tree, and stage it as a submodule.',
  usage: ['[<options>] [--] <repository> [<path>]'],
  options: {
    branch: text('<branch>', 'Check out this branch, and record it as the one to follow.', { short: 'b' }),
    name: text('<name>', 'Name the submodule. By default it is named after its path.'),
    force: flag('Add an ignored path, or take up a repository that is still kept under the name.', {
      short: 'f',
    }),
    depth,
    progress,
    quiet,
  },
  async run({ options, operands }, cli) {
    const [url, path] = operandsFor(operands, 1, 2);
    await addSubmodule(cli.repo, { ...options, url, path }, submoduleReporter(cli, options.quiet));
  },
});

const init = defineCommand({
  summary: 'Make submodules active.',
  usage: ['[--] [<path>...]'],
  options: { quiet },
  completes: ['path'],
  run({ options, operands: paths }, cli) {
    initSubmodules(cli.repo, { paths }, submoduleReporter(cli, options.quiet));
  },
});

const update = defineCommand({
  summary: 'Clone missing submodules, and move each to its recorded commit.',
  usage: ['[<options>] [--] [<path>...]'],
  options: {
    init: flag('Make them active first.'),
    remote: flag("Go to the tip of the remote's branch, and not to the recorded commit."),
    mode: choice(['checkout', 'merge', 'rebase'], 'How to get there.', { own: true }),
    checkout: synonym(['--mode=checkout'], 'Detach HEAD at the commit.'),
    merge: synonym(['--mode=merge'], "Merge the commit into the submodule's branch.", { short: 'm' }),
    rebase: synonym(['--mode=rebase'], "Rebase the submodule's branch onto the commit.", { short: 'r' }),
    force: flag('Throw away changes to their files.', { short: 'f' }),
    noFetch: flag('Do not fetch.', { short: 'N' }),
    depth,
    recommendShallow: flag('Clone one commit of those that .gitmodules calls shallow, as by default.'),
    singleBranch: flag('Leave out all branches but one.'),
    jobs: integer('<count>', 'Changes nothing: submodules are cloned one by one.', { short: 'j' }),
    recursive,
    progress,
    quiet,
  },
  completes: ['path'],
  async run({ options, operands: paths }, cli) {
    const history = options.depth ?? (options.recommendShallow === false ? 'all' : undefined);
    const { events } = await updateSubmodules(
      cli.repo,
      { ...options, paths, depth: history, fetch: !options.noFetch },
      submoduleReporter(cli, options.quiet),
    );
    return events.some(({ kind }) => kind === 'conflicted') ? 1 : 0;
  },
});

const deinit = defineCommand({
  summary: 'Empty submodules, and make them inactive.',
  usage: ['[-f] (--all | [--] <path>...)'],
  options: {
    all: flag('Do so with all of them.'),
    force: flag('Go ahead although changes are lost.', { short: 'f' }),
    quiet,
  },
  needs: 'repository',
  exclusions: [
    exclusive(['--all', '<path>'], {
      error: () => usageError('invalid-argument', 'pathspec and --all are incompatible'),
    }),
  ],
  completes: ['path'],
  run({ options, operands }, cli) {
    deinitSubmodules(
      cli.repo,
      { paths: options.all ? 'all' : operands, force: options.force },
      submoduleReporter(cli, options.quiet),
    );
  },
});

const sync = defineCommand({
  summary: 'Take over the URLs that .gitmodules has now.',
  usage: ['[--recursive] [--] [<path>...]'],
  options: { recursive, quiet },
  completes: ['path'],
  run({ options, operands: paths }, cli) {
    syncSubmodules(cli.repo, { ...options, paths }, submoduleReporter(cli, options.quiet));
  },
});

const setUrl = defineCommand({
  summary: "Change a submodule's URL.",
  usage: ['[--] <path> <url>'],
  options: { quiet },
  completes: ['path'],
  run({ options, operands }, cli) {
    const [path, url = ''] = operandsFor(operands, 2);
    suggest(cli, path, 'url', storableUrl(cli.invocation, url));
    syncSubmodules(cli.repo, { paths: [path] }, submoduleReporter(cli, options.quiet));
  },
});

const setBranch = defineCommand({
  summary: 'Choose the branch that `update --remote` follows.',
  usage: ['(--branch <branch> | --default) [--] <path>'],
  options: {
    branch: text('<branch>', 'Follow this branch.', { short: 'b' }),
    default: flag("Follow the remote's HEAD.", { short: 'd' }),
    quiet,
  },
  completes: ['path'],
  run({ options, operands }, cli) {
    if ((options.branch === undefined) === !options.default) throw wrongOperands();
    suggest(cli, operandsFor(operands, 1)[0], 'branch', options.branch);
  },
});

const absorbgitdirs = defineCommand({
  summary: "Move submodules' git directories into this repository's.",
  usage: ['[--] [<path>...]'],
  options: {},
  completes: ['path'],
  run({ operands }, { repo }) {
    const scope = new Scope(repo);
    for (const { path } of scope.select(operands))
      if (scope.open(path)) absorbGitDir(repo, scope.require(path));
  },
});

export const command = defineCommand({
  ...status,
  summary: 'List, add and update the repositories that are kept inside this one.',
  usage: ['[--cached]', '[--quiet] <subcommand> [<options>] [<operand>...]'],
  subcommands: {
    add,
    status,
    init,
    update,
    deinit,
    sync,
    'set-url': setUrl,
    'set-branch': setBranch,
    foreach,
    absorbgitdirs,
  },
  run(line, cli) {
    const [word] = line.operands;
    if (word !== undefined) throw usageError('unknown-command', `unknown subcommand: \`${word}'`);
    return status.run(line, cli);
  },
});

/** Changes one of a submodule's settings in `.gitmodules`. */
function suggest({ repo }: Cli, path: string, variable: string, value: string | undefined): void {
  const { name } = new Scope(repo).require(resolveUserPath(repo, path));
  const file = new ConfigFile(repo.volume, `${repo.workTree}/${GITMODULES}`);
  if (value === undefined) file.unset(`submodule.${name}.${variable}`);
  else file.set(`submodule.${name}.${variable}`, value);
}
