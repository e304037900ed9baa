import { push, type Lease } from '../../commands/push.ts';
import { fatal } from '../../primitives/errors.ts';
import { exclusive } from '../exclusions.ts';
import { refspecsOf } from '../output/fetch-line.ts';
import { count, defineCommand, flag, list, text } from '../table.ts';
import { reportPush } from './push/report.ts';

export const command = defineCommand({
  summary: 'Send commits to another repository, and move its refs.',
  usage: ['[<options>] [<repository> [<refspec>...]]'],
  options: {
    setUpstream: flag('Make each branch that is pushed to the upstream of its source.', { short: 'u' }),
    delete: flag('Delete the named refs on the remote.', { short: 'd' }),
    all: flag('Push every branch.'),
    mirror: flag('Make every ref of the remote the same as here.'),
    tags: flag('Push every tag.'),
    followTags: flag('Also push the annotated tags of what is pushed.'),
    prune: flag("Delete the remote's refs that have no source here."),
    force: flag("Overwrite the remote's refs, whatever they hold.", { short: 'f' }),
    forceWithLease: list('<ref>:<expect>', "Overwrite the remote's refs only if they are where expected.", {
      bare: '',
    }),
    forceIfIncludes: flag('With a lease, insist that what was fetched has been in the local branch.'),
    atomic: flag('Have the remote take all refs or none.'),
    pushOption: list('<option>', "Hand a string to the remote's hooks.", { short: 'o' }),
    repo: text('<repository>', 'Push here, unless an operand names a repository.', { completes: 'remote' }),
    noThin: flag('Send no delta whose base is left out for being on the remote already.'),
    noVerify: flag('Skip the pre-push hook.'),
    dryRun: flag('Show what would happen, and send nothing.', { short: 'n' }),
    porcelain: flag('Print the result for scripts.'),
    quiet: flag('Print only errors and warnings.', { short: 'q' }),
    verbose: count('Also list the refs that are up to date.', { short: 'v' }),
    progress: flag('Show progress, even with no terminal.'),
  },
  needs: 'repository',
  exclusions: [exclusive(['--delete', '--all/--mirror/--tags']), exclusive(['--all', '--mirror'])],
  completes: ['remote', 'branch'],
  async run({ options, operands: [remote = options.repo, ...words] }, cli) {
    const { setUpstream, prune, force, forceIfIncludes, atomic, dryRun } = options;
    if (remote === '') throw fatal('invalid-url', "bad repository ''");
    const branches = options.all ? 'branches' : undefined;
    const outcome = await push(
      cli.repo,
      {
        remote,
        refspecs: options.delete ? deletions(words) : refspecsOf(words, (ref) => ref),
        all: options.mirror ? 'mirror' : branches,
        tags: tagsToPush(options),
        forceWithLease: options.forceWithLease.map(parseLease),
        pushOptions: options.pushOption.length > 0 ? options.pushOption : undefined,
        setUpstream,
        prune,
        force,
        forceIfIncludes,
        atomic,
        dryRun,
      },
      { verify: !options.noVerify, thin: !options.noThin },
    );
    return reportPush(cli, outcome, options);
  },
});

function tagsToPush(options: {
  tags?: boolean;
  followTags?: boolean;
}): 'all' | 'follow' | 'none' | undefined {
  if (options.tags) return 'all';
  if (options.followTags === undefined) return undefined;
  return options.followTags ? 'follow' : 'none';
}

function deletions(words: readonly string[]): string[] {
  if (words.length === 0) throw fatal('invalid-argument', "--delete doesn't make sense without any refs");
  if (words.some((word) => word === '' || word.includes(':'))) {
    throw fatal('invalid-argument', '--delete only accepts plain target ref names');
  }
  return refspecsOf(words, (ref) => ref).map((name) => `:${name}`);
}

function parseLease(word: string): Lease {
  const [, ref, expect] = /^([^:]+)?(?::(.*))?$/s.exec(word) ?? [];
  return { ref, expect };
}
