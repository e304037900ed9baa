import { findCleanable, removeUntracked, type CleanedPath, type CleanOptions } from '../../commands/clean.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Cli } from '../cli.ts';
import { exclusive, refuseClashes, saying } from '../exclusions.ts';
import { choice, count, defineCommand, flag, list, synonym } from '../table.ts';
import { chooseWhatToClean } from '../dialogues/clean.ts';

const CLEANING = 'when it has leave to clean';

export const command = defineCommand({
  summary: 'Remove untracked files from the work tree.',
  usage: ['(-f | -n | -i) [-d] [-q] [-e <pattern>] [-x | -X] [--] [<pathspec>...]'],
  options: {
    quiet: flag('Do not name the removed paths.', { short: 'q' }),
    dryRun: flag('Say what would be removed, and change nothing.', { short: 'n' }),
    force: count('Really remove them. Twice, untracked repositories too.', { short: 'f' }),
    interactive: flag('Choose from a menu what is removed.', { short: 'i' }),
    directories: flag('Remove untracked directories too.', { short: 'd', own: true }),
    exclude: list('<pattern>', 'Ignore files that match this pattern too.', { short: 'e', noNegation: true }),
    ignored: choice(['keep', 'remove', 'only'], 'What becomes of ignored files.', { own: true }),
    ignoredToo: synonym(['--ignored=remove'], 'Do not spare what is ignored.', { short: 'x', own: true }),
    ignoredOnly: synonym(['--ignored=only'], 'Remove what is ignored, and spare the rest.', {
      short: 'X',
      own: true,
    }),
  },
  needs: 'work-tree',
  exclusions: [
    exclusive(['-x', '-X'], { when: CLEANING, error: saying('-x and -X cannot be used together') }),
  ],
  completes: ['path'],
  async run(line, cli) {
    const { options, operands: paths } = line;
    const { repo, config } = cli;
    const required = config.bool('clean.requireForce');
    if ((required ?? true) && options.force === 0 && !options.dryRun && !options.interactive) {
      const how = required === undefined ? 'defaults' : 'set';
      throw fatal(
        'would-lose-work',
        `clean.requireForce ${how} to true and neither -i, -n, nor -f given; refusing to clean`,
      );
    }
    refuseClashes(line, CLEANING);

    const request: CleanOptions = { ...options, paths, repositories: options.force > 1 };
    const found = findCleanable(repo, request);
    const chosen = options.interactive && found.length > 0 ? await chooseWhatToClean(cli, found) : found;
    const report = removeUntracked(repo, chosen, request);
    const around = chosen.find((path) => path.endsWith('/') && `${repo.prefix}/`.startsWith(path));
    for (const outcome of report) {
      const shown = cli.quote(shownPath(cli, outcome.path, around));
      if (outcome.result === 'failed') cli.err(`warning: failed to remove ${shown}: ${outcome.reason}`);
      else if (!options.quiet || outcome.result === 'current-directory')
        cli.out(sentence(outcome, shown, options.dryRun));
    }
    return report.some(({ result }) => result === 'failed') ? 1 : 0;
  },
});

/** Where the current directory is among what goes, its parts are named by way of it, as `./file`. */
function shownPath(cli: Cli, path: string, around: string | undefined): string {
  return around && path.startsWith(around)
    ? cli.relative(around) + path.slice(around.length)
    : cli.relative(path);
}

function sentence({ result }: CleanedPath, path: string, dryRun = false): string {
  if (result === 'current-directory')
    return `${dryRun ? 'Would refuse' : 'Refusing'} to remove current working directory`;
  if (result === 'repository') return `${dryRun ? 'Would skip' : 'Skipping'} repository ${path}`;
  return `${dryRun ? 'Would remove' : 'Removing'} ${path}`;
}
