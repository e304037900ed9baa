import {
  addRemote,
  deleteRemote,
  listRemotes,
  renameRemote,
  setRemoteBranches,
} from '../../commands/remote.ts';
import { pruneRemote } from '../../commands/remote/prune.ts';
import { askRemoteHead, presetRemoteHead, setRemoteHead } from '../../commands/remote/survey.ts';
import { usageError } from '../../primitives/errors.ts';
import { REMOTES } from '../../repository/refs/names.ts';
import type { Cli } from '../cli.ts';
import { exclusive, saying } from '../exclusions.ts';
import {
  allRemotes,
  fetchEach,
  fetchOne,
  isRejected,
  remotesIn,
  requireRemotesIn,
  type FetchRequest,
} from '../output/fetch-line.ts';
import { operandsFor } from '../options/operand-count.ts';
import { choice, defineCommand, flag, list, text } from '../table.ts';
import { showRemote } from './remote/show.ts';
import { getUrl, setUrl } from './remote/urls.ts';

const verbose = flag('Say more: with no subcommand, the URLs.', { short: 'v' });

const add = defineCommand({
  summary: 'Add a remote.',
  usage: ['[<options>] <name> <url>'],
  options: {
    fetch: flag('Fetch from it at once.', { short: 'f' }),
    track: list('<branch>', 'Fetch only this branch.', { short: 't' }),
    master: text('<branch>', "Make the remote's name stand for this branch.", { short: 'm' }),
    tags: flag('Fetch all tags, or with --no-tags none.'),
    mirror: choice(['fetch', 'push', 'both'], 'Copy all refs under their own names.', { bare: 'both' }),
  },
  exclusions: [
    exclusive(['--mirror', '--master'], {
      error: saying('specifying a master branch makes no sense with --mirror'),
    }),
  ],
  async run({ options, operands }, cli) {
    const [name, url = ''] = operandsFor(operands, 2);
    const { mirror, master } = options;
    const chosenTags = options.tags ? 'all' : 'none';
    const tags = options.tags === undefined ? 'follow' : chosenTags;
    const branches = options.track.length > 0 ? options.track : undefined;
    addRemote(cli.repo, { name, url, branches, tags, mirror });
    if (options.fetch) {
      cli.out(`Updating ${name}`);
      if (isRejected(await fetchOne(cli, plainFetch({}, false), name))) return 1;
    }
    if (master !== undefined) presetRemoteHead(cli.repo, name, master);
    return 0;
  },
});

const rename = defineCommand({
  summary: 'Rename a remote, with its remote-tracking branches.',
  usage: ['<old> <new>'],
  options: {},
  completes: ['remote'],
  run({ operands }, cli) {
    const [name, to = ''] = operandsFor(operands, 2);
    renameRemote(cli.repo, { name, to });
  },
});

const remove = defineCommand({
  summary: 'Remove a remote, with its remote-tracking branches.',
  usage: ['<name>'],
  options: {},
  completes: ['remote'],
  run({ operands }, cli) {
    const { keptBranches } = deleteRemote(cli.repo, { name: operandsFor(operands, 1)[0] });
    if (keptBranches.length === 0) return;
    cli.hint(
      `It fetched into local branches, which stay. To delete them:\n  git branch -d ${keptBranches.join(' ')}`,
    );
  },
});

const setHead = defineCommand({
  summary: "Choose the branch that a remote's name stands for.",
  usage: ['<name> (--auto | --delete | <branch>)'],
  options: {
    auto: flag('Ask the remote which branch it is on.', { short: 'a' }),
    delete: flag('Make it stand for none.', { short: 'd' }),
  },
  completes: ['remote'],
  async run({ options, operands }, cli) {
    const [name, given] = operandsFor(operands, options.auto === options.delete ? 2 : 1);
    const branch = options.auto ? await askRemoteHead(cli.repo, name) : given;
    setRemoteHead(cli.repo, name, branch);
    if (options.auto) cli.out(`${name}/HEAD set to ${branch}`);
  },
});

const setBranches = defineCommand({
  summary: 'Choose the branches that are fetched from a remote.',
  usage: ['[--add] <name> <branch>...'],
  options: { add: flag('Keep those that are fetched now.') },
  completes: ['remote'],
  run({ options, operands }, cli) {
    const [name, ...branches] = operandsFor(operands, 1, Infinity);
    setRemoteBranches(cli.repo, name, branches, options.add ?? false);
  },
});

const show = defineCommand({
  summary: 'Describe a remote, and how the branches here stand to it.',
  usage: ['[-n] <name>...'],
  options: { offline: flag('Do not ask the remote.', { short: 'n', own: true }), verbose },
  completes: ['remote'],
  async run({ options, operands }, cli) {
    if (operands.length === 0) printRemotes(cli, options.verbose);
    for (const name of operands) await showRemote(cli, name, !options.offline);
  },
});

const prune = defineCommand({
  summary: 'Delete the remote-tracking branches whose sources are gone.',
  usage: ['[--dry-run] <name>...'],
  options: { dryRun: flag('Only list them.', { short: 'n' }) },
  completes: ['remote'],
  async run({ options: { dryRun }, operands }, cli) {
    for (const name of operandsFor(operands, 1, Infinity)) {
      const { url, pruned, dangling } = await pruneRemote(cli.repo, { name, dryRun });
      if (pruned.length === 0) continue;
      cli.out(`Pruning ${name}\nURL: ${url}`);
      for (const ref of pruned)
        cli.out(` * [${dryRun ? 'would prune' : 'pruned'}] ${ref.replace(REMOTES, '')}`);
      for (const ref of dangling) cli.out(` ${ref} ${dryRun ? 'will' : 'has'} become dangling!`);
    }
  },
});

const update = defineCommand({
  summary: 'Fetch from several remotes.',
  usage: ['[--prune] [(<group> | <remote>)...]'],
  options: { prune: flag('Delete the refs whose sources are gone.', { short: 'p' }), verbose },
  completes: ['remote'],
  async run({ options, operands }, cli) {
    const isDefault = operands.length === 0 || operands.join() === 'default';
    const all = isDefault && remotesIn(cli, 'default').length === 0;
    const remotes = all
      ? allRemotes(cli)
      : (isDefault ? ['default'] : operands).flatMap((name) => requireRemotesIn(cli, name));
    const request = plainFetch({ prune: options.prune }, options.verbose);
    if (all && remotes.length === 1) return isRejected(await fetchOne(cli, request, remotes[0])) ? 1 : 0;
    return fetchEach(cli, request, remotes);
  },
});

export const command = defineCommand({
  summary: 'List and change the repositories that this one fetches from and pushes to.',
  usage: ['[-v]', '<subcommand> [<options>] [<operand>...]'],
  options: { verbose },
  subcommands: {
    add,
    rename,
    remove,
    rm: remove,
    'set-head': setHead,
    'set-branches': setBranches,
    'get-url': getUrl,
    'set-url': setUrl,
    show,
    prune,
    update,
  },
  run({ options, operands: [word] }, cli) {
    if (word !== undefined) throw usageError('unknown-command', `unknown subcommand: \`${word}'`);
    printRemotes(cli, options.verbose);
  },
});

function printRemotes(cli: Cli, withUrls: boolean | undefined): void {
  for (const { name, url, pushUrls } of listRemotes(cli.repo)) {
    const lines = [`${name}\t${url} (fetch)`, ...pushUrls.map((it) => `${name}\t${it} (push)`)];
    cli.out(withUrls ? lines.join('\n') : name);
  }
}

function plainFetch(options: FetchRequest['options'], isVerbose: boolean | undefined): FetchRequest {
  return { options, extras: { fetchHead: 'replace' }, quiet: false, verbose: isVerbose ?? false };
}
