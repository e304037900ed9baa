import { clone } from '../../commands/clone.ts';
import { findLender } from '../../commands/clone/local.ts';
import { clashingOptions } from '../../primitives/errors.ts';
import { combinedFilter } from '../../remote/promised/filter.ts';
import { exclusive } from '../exclusions.ts';
import { wrongUse } from '../misuse.ts';
import { shallowOptions } from '../options/shallow.ts';
import { submoduleReporter } from '../output/submodule-report.ts';
import { count, defineCommand, flag, integer, list, synonym, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Make a local copy of a repository, with its history.',
  usage: ['[<options>] [--] <repository> [<directory>]'],
  options: {
    branch: text('<branch>', 'Start on this branch, or at this tag.', { short: 'b' }),
    singleBranch: flag('Get only one branch, now and later.'),
    ...shallowOptions,
    filter: list(
      '<filter-spec>',
      'Leave objects out until they are needed: blob:none, blob:limit=<size> or tree:<depth>.',
    ),
    lazy: flag('Download even a checked-out file only when it is first read.', { own: true }),
    rejectShallow: flag('Refuse a source that is shallow.'),
    noTags: flag('Get no tags, now or later.'),
    origin: text('<name>', 'Name the remote.', { short: 'o' }),
    noCheckout: flag('Leave the work tree empty.', { short: 'n' }),
    sparse: flag('Start a sparse checkout, with only the files at the top.'),
    recurseSubmodules: list('<pathspec>', 'Clone the submodules too.', { bare: '.' }),
    recursive: synonym(['--recurse-submodules={}'], 'The same.', {
      value: '<pathspec>',
      bare: '.',
      hidden: true,
    }),
    shallowSubmodules: flag('Get only one commit of each submodule.'),
    remoteSubmodules: flag("Put each submodule at the tip of its remote's branch."),
    jobs: integer('<count>', 'Changes nothing: submodules are cloned one by one.', { short: 'j' }),
    bare: flag('Make a repository with no work tree.'),
    mirror: flag('Make a bare repository that has every ref of the source.'),
    config: list('<key>=<value>', 'Add a setting to the new repository.', { short: 'c' }),
    template: text('<directory>', 'Copy these files into the git directory.', { completes: 'path' }),
    separateGitDir: text('<directory>', 'Keep the git directory elsewhere.', { completes: 'path' }),
    local: flag('Copy the object files of a source that is given by its path.', { short: 'l' }),
    noHardlinks: flag('Do not link those files. They never are.'),
    shared: flag('Borrow those files.', { short: 's' }),
    reference: list('<repository>', 'Borrow the objects that another repository has.', { completes: 'path' }),
    quiet: flag('Print only errors and warnings.', { short: 'q' }),
    verbose: count('Print all that there is to say, as by default.', { short: 'v' }),
    progress: flag('Show progress, even with no terminal.'),
  },
  exclusions: [
    exclusive(['--bare/--mirror', '--separate-git-dir'], {
      error: () => clashingOptions('--bare', '--separate-git-dir'),
    }),
  ],
  completes: ['path'],
  async run({ options, operands: [url, dir, ...extra] }, cli) {
    if (url === undefined) throw wrongUse('You must specify a repository to clone.');
    if (extra.length > 0) throw wrongUse('Too many arguments.');
    const {
      branch,
      singleBranch,
      depth,
      shallowSince,
      shallowExclude,
      template,
      separateGitDir,
      rejectShallow,
    } = options;
    const extent = options.sparse ? 'top' : 'all';
    const localObjects = options.shared ? 'borrow' : 'copy';
    await clone(
      cli.invocation,
      {
        url,
        dir,
        layout: layoutOf(options),
        branch,
        singleBranch,
        depth,
        shallowSince,
        shallowExclude,
        filter: combinedFilter(options.filter),
        lazy: options.lazy,
        tags: !options.noTags,
        remote: options.origin,
        checkout: options.noCheckout ? 'none' : extent,
        recurseSubmodules: options.recurseSubmodules,
        config: settingsOf(options.config),
      },
      {
        template,
        separateGitDir,
        rejectShallow,
        localObjects: options.local === false ? 'transfer' : localObjects,
        lenders: options.reference.map((path) => findLender(cli.invocation, path)),
        submodules: { depth: options.shallowSubmodules ? 1 : undefined, remote: options.remoteSubmodules },
        observer: submoduleReporter(cli, options.quiet, (path) => path),
      },
    );
  },
});

function layoutOf(options: { mirror?: boolean; bare?: boolean }): 'mirror' | 'bare' | 'work-tree' {
  if (options.mirror) return 'mirror';
  return options.bare ? 'bare' : 'work-tree';
}

function settingsOf(words: readonly string[]): Record<string, string[]> {
  const settings = new Map<string, string[]>();
  for (const word of words) {
    const [, key = '', value = 'true'] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    settings.set(key, [...(settings.get(key) ?? []), value]);
  }
  return Object.fromEntries(settings);
}
