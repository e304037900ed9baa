import { STAGING } from '../../checkout/hunks/mode.ts';
import { add, refreshPaths, type AddOutcome } from '../../commands/add.ts';
import { fatal } from '../../primitives/errors.ts';
import type { Cli } from '../cli.ts';
import { exclusive, refuseClashes } from '../exclusions.ts';
import { pathspecOptions, readPaths } from '../options/pathspec.ts';
import { reportOutsideSparse, sparseOption } from '../output/sparse-paths.ts';
import { printStalePaths } from '../output/stale-paths.ts';
import { choice, defineCommand, flag, synonym } from '../table.ts';

const WHOLE_FILES = 'when whole files are staged';

export const command = defineCommand({
  summary: 'Stage the content of files for the next commit.',
  usage: ['[<options>] [--] <pathspec>...'],
  options: {
    dryRun: flag('Say what would be staged, and change nothing.', { short: 'n' }),
    verbose: flag('Name each path that is staged.', { short: 'v' }),
    interactive: flag('Choose from a menu what is staged.', { short: 'i' }),
    patch: flag('Choose the hunks to stage.', { short: 'p' }),
    edit: flag('Edit the unstaged changes as a patch, and stage that.', { short: 'e' }),
    force: flag('Add ignored files too.', { short: 'f' }),
    update: flag('Stage only paths that are tracked already.', { short: 'u' }),
    renormalize: flag('Read all tracked files again, so that new attributes take effect.'),
    intentToAdd: flag('Track new files with nothing staged yet, so that diff shows them.', { short: 'N' }),
    all: flag('Stage new, changed and removed files. With no path, all of them.', { short: 'A' }),
    ignoreRemoval: synonym(['--no-all'], 'Keep files in the index that are gone from the work tree.'),
    refresh: flag('Stage nothing, and only note which files are unchanged.'),
    ignoreErrors: flag('Go on past files that cannot be added.'),
    ignoreMissing: flag('With --dry-run, tell whether paths that do not exist would be ignored.'),
    sparse: sparseOption,
    chmod: choice(['+x', '-x'], 'Set or clear the executable bit in the index.', {
      invalid: (value) => fatal('invalid-argument', `--chmod param '${value}' must be either -x or +x`),
    }),
    warnEmbeddedRepo: flag('Warn when a repository is added inside this one.', { hidden: true }),
    ...pathspecOptions,
  },
  needs: 'work-tree',
  exclusions: [
    exclusive(['--dry-run', '--interactive/--patch']),
    exclusive(['--pathspec-from-file', '--interactive/--patch']),
    exclusive(['--pathspec-from-file', '--edit']),
    exclusive(['-A', '-u'], { when: WHOLE_FILES }),
  ],
  completes: ['path'],
  async run(line, cli) {
    const { options } = line;
    const paths = await readPaths(cli, options, line.operands);
    if (options.patch) return stageByHand(cli, 'patch', paths);
    if (options.interactive) return stageByHand(cli, 'menu', paths);
    if (options.edit) return stageByHand(cli, 'editor', paths);
    refuseClashes(line, WHOLE_FILES);
    if (options.ignoreMissing && !options.dryRun)
      throw fatal('invalid-argument', "the option '--ignore-missing' requires '--dry-run'");
    if (paths.length === 0 && !options.all && !options.update) {
      cli.err('Nothing specified, nothing added.');
      return cli.hint('To stage everything here, run `git add .`', 'addEmptyPathspec');
    }
    if (options.refresh) {
      const { stale, outsideSparse } = refreshPaths(cli.repo, paths);
      if (options.verbose) printStalePaths(cli, 'Unstaged changes after refreshing the index:', stale);
      reportOutsideSparse(cli, outsideSparse);
      return outsideSparse.length > 0 ? 1 : 0;
    }

    const warns = options.warnEmbeddedRepo ?? true;
    const executable = options.chmod && paths.length > 0 ? options.chmod === '+x' : undefined;
    const onEmbedded = (path: string): void => {
      if (warns) cli.err(`warning: adding embedded git repository: ${path}`);
    };
    const request = { ...options, paths, untracked: !options.update, removals: options.all, executable };
    const outcome = add(cli.repo, request, onEmbedded);
    if (options.verbose || options.dryRun)
      for (const { path, action } of outcome.staged)
        cli.out(`${action === 'added' ? 'add' : 'remove'} '${path}'`);
    const exitCode = reportLeftOut(cli, outcome);
    if (warns) explainEmbedded(cli, outcome.embedded[0]);
    for (const path of outcome.notRegular) cli.err(`error: cannot chmod ${options.chmod} '${path}'`);
    return outcome.notRegular.length > 0 ? 255 : exitCode;
  },
});

async function stageByHand(
  cli: Cli,
  way: 'patch' | 'menu' | 'editor',
  paths: readonly string[],
): Promise<void> {
  if (way === 'patch') {
    const { runPatch } = await import('../dialogues/patch/patch-mode.ts');
    return runPatch(cli, STAGING, paths);
  }
  if (way === 'editor') {
    const { stageEditedPatch } = await import('../dialogues/add-edit.ts');
    return stageEditedPatch(cli, paths);
  }
  const { stageByMenu } = await import('../dialogues/add-interactive.ts');
  const index = cli.repo.readIndex();
  await stageByMenu(cli, index, paths, () => cli.repo.writeIndex(index));
}

function reportLeftOut(cli: Cli, { ignored, outsideSparse, failed }: AddOutcome): number {
  reportOutsideSparse(cli, outsideSparse);
  if (ignored.length > 0) {
    cli.err(['The following paths are ignored by one of your .gitignore files:', ...ignored].join('\n'));
    cli.hint('To track them although they are ignored, pass -f.', 'addIgnoredFile');
  }
  return ignored.length + outsideSparse.length + failed.length > 0 ? 1 : 0;
}

function explainEmbedded(cli: Cli, path: string | undefined): void {
  if (path === undefined) return;
  cli.hint(
    `Only its commit id was staged, so clones will not get its files.\n` +
      `To make it a submodule, run \`git submodule add <url> ${path}\`.\n` +
      `To take it back out, run \`git rm --cached ${path}\`.`,
    'addEmbeddedRepo',
  );
}
