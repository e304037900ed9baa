import { applyFiles, readPatch, whitespaceActionOf, type ApplySettings } from '../../commands/apply.ts';
import type { PatchedFile } from '../../diff/patch-file/patched-file.ts';
import { GitError, refusal } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import { fittingOptions, readFitting } from '../options/patch-fitting.ts';
import { ApplyReport, type ApplyReportOptions } from '../output/apply.ts';
import { patchNumstat, patchStat, patchSummary } from '../output/patch-tables.ts';
import { defineCommand, flag } from '../table.ts';

export const command = defineCommand({
  summary: 'Apply a patch to the files, the index or both.',
  usage: ['[<options>] [<patch>...]'],
  options: {
    index: flag('Patch the index too. Each file must be as the index has it.'),
    cached: flag('Patch the index alone.'),
    threeWay: flag('Merge with the blobs that the patch names, which may leave conflicts.', {
      short: '3',
      long: '3way',
    }),
    intentToAdd: flag('Mark new files as to be added later.', { short: 'N' }),
    reverse: flag('Take the patch back.', { short: 'R' }),
    check: flag('Find out whether it applies, and change nothing.'),
    stat: flag('Show a table of its changes instead.'),
    numstat: flag('Show the counts of its changed lines instead.'),
    summary: flag('Show what it creates, deletes and renames instead.'),
    apply: flag('Apply it as well as showing those.'),
    null: flag('End each line of --numstat with NUL, and quote no path.', { short: 'z', own: true }),
    ...fittingOptions,
    unidiffZero: flag('Accept a patch that has no context.'),
    recount: flag("Count each hunk's lines afresh, for a patch that was edited by hand."),
    allowEmpty: flag('Accept input with no patch in it.'),
    binary: flag('Apply binary patches, as is always the case.', { hidden: true }),
    verbose: flag('Tell how each file and hunk fares.', { short: 'v' }),
    quiet: flag('Print nothing on the way.', { short: 'q' }),
  },
  needs: 'repository',
  exclusions: [
    exclusive(['--reject', '--3way'], {
      error: () =>
        refusal('invalid-argument', "options '--reject' and '--3way' cannot be used together", {
          exitCode: 128,
        }),
    }),
  ],
  completes: ['path'],
  async run(line, cli) {
    const { options, operands } = line;
    const { threeWay, reverse, intentToAdd, unidiffZero, recount, allowEmpty } = options;
    const { repo } = cli;
    const onlyLooks = options.check || options.stat || options.numstat || options.summary;
    const writes = options.apply || !onlyLooks;
    const stagedTarget = options.index ? 'both' : undefined;
    const settings: ApplySettings = {
      ...readFitting(line),
      threeWay,
      reverse,
      intentToAdd,
      unidiffZero,
      recount,
      allowEmpty,
      target: options.cached ? 'index' : stagedTarget,
      check: !writes,
    };
    const names = operands.length > 0 ? operands : ['-'];
    let verbosity: ApplyReportOptions['verbosity'] = options.verbose || options.reject ? 'verbose' : 'normal';
    if (options.quiet) verbosity = 'quiet';
    const report = new ApplyReport(cli, {
      inputs: names.map((name) => shownName(cli, name)),
      whitespace: whitespaceActionOf(repo, settings),
      verbosity,
      reverse,
    });
    const patches: PatchedFile[][] = [];
    for (const name of names)
      patches.push(readPatch(repo, await readInput(cli, name), settings, report.tell));

    let isClean = true;
    if (writes || options.check) {
      const outcome = await applyFiles(repo, patches, settings, report.tell).catch((error: unknown) => {
        if (error instanceof GitError && error.exitCode === 128) report.reportSquelched();
        throw error;
      });
      if (writes) report.conclude(outcome);
      else report.sumUpFlaws(outcome.whitespaceErrors, false);
      isClean = outcome.clean || (!writes && !options.reject);
    }
    for (const files of patches) {
      if (options.stat) cli.write(patchStat(cli, files));
      if (options.numstat) cli.write(patchNumstat(cli, files, options.null));
      if (options.summary) cli.write(patchSummary(files));
    }
    return isClean ? 0 : 1;
  },
});

/** Git names a patch from the top of the work tree. */
function shownName({ repo }: Cli, name: string): string {
  if (name === '-') return '<stdin>';
  return repo.prefix === '' || name.startsWith('/') ? name : `${repo.prefix}/${name}`;
}

async function readInput(cli: Cli, name: string): Promise<Uint8Array> {
  const { volume, cwd } = cli.invocation;
  const bytes = name === '-' ? await cli.stdin() : volume.readFile(resolvePath(cwd, name));
  if (bytes !== undefined) return bytes;
  throw refusal('not-found', `can't open patch '${shownName(cli, name)}': No such file or directory`, {
    exitCode: 128,
  });
}
