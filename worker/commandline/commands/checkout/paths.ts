import { restoring } from '../../../checkout/hunks/mode.ts';
import type { Target } from '../../../checkout/target.ts';
import {
  checkedPlaces,
  restorePaths,
  runHookAfterRestore,
  type RestoreOutcome,
} from '../../../commands/restore.ts';
import { parsePathspec } from '../../../repository/pathspec/pathspec.ts';
import type { Cli } from '../../cli.ts';
import { readPaths } from '../../options/pathspec.ts';
import type { Values } from '../../table.ts';
import { badLine, sharedChoices, type pathOptions, type sharedOptions } from './options.ts';

export type PathValues = Values<typeof sharedOptions & typeof pathOptions> & {
  readonly overlay: boolean | undefined;
  readonly ignoreUnmerged: boolean | undefined;
  readonly detach?: boolean | undefined;
};

/** What `checkout` and `restore` have made of their line, once it is clear that it is about paths. */
export interface PathsLine {
  readonly command: 'checkout' | 'restore';
  readonly options: PathValues;
  readonly paths: readonly string[];
  readonly source: Target | undefined;
  readonly staged: boolean;
  readonly worktree: boolean;
}

export function checkPatchOptions({ patch, overlay }: PathValues): void {
  if (patch && overlay) throw badLine("options '-p' and '--overlay' cannot be used together");
}

/** The paths from the operands or from a file, with the options that concern all paths checked. */
export async function gatherPaths(
  cli: Cli,
  options: PathValues,
  operands: readonly string[],
  forced: boolean,
): Promise<readonly string[]> {
  parsePathspec(cli.repo, operands);
  const rivals = operands.length > 0 ? {} : { '--detach': options.detach, '--patch': options.patch };
  const paths = await readPaths(cli, options, operands, rivals);
  if (paths.length > 0 && [options.side, forced, options.merge].filter(Boolean).length > 1) {
    throw badLine(
      'git checkout: --ours/--theirs, --force and --merge are incompatible when\nchecking out of the index.',
    );
  }
  return paths;
}

export function checkPathOptions({ command, options }: Pick<PathsLine, 'command' | 'options'>): void {
  const ignoring = command === 'checkout' ? '--force' : '--ignore-unmerged';
  if (options.ignoreUnmerged && options.patch)
    throw badLine(`'${ignoring}' cannot be used with updating paths`);
  if (options.detach) throw badLine("'--detach' cannot be used with updating paths");
  if (options.merge && options.patch)
    throw badLine("options '--merge' and '--patch' cannot be used together");
  if (options.ignoreUnmerged && options.merge)
    throw badLine(`options '${ignoring}' and '-m' cannot be used together`);
}

/** Restores the paths, lets `report` speak of it, and then runs the hook. */
export async function runPaths(
  cli: Cli,
  line: PathsLine,
  report?: (outcome: RestoreOutcome) => void,
): Promise<number> {
  const { options, paths, source, staged, worktree } = line;
  if (options.patch) {
    const { runPatch } = await import('../../dialogues/patch/patch-mode.ts');
    await runPatch(cli, restoring(source, checkedPlaces(line)), paths);
    return 0;
  }
  const outcome = await restorePaths(cli.repo, source, {
    ...sharedChoices(options),
    paths,
    staged,
    worktree,
    overlay: options.overlay ?? line.command === 'checkout',
    unmerged: options.side ?? (options.merge ? 'merge' : 'refuse'),
    ignoreUnmerged: options.ignoreUnmerged,
    ignoreSkipWorktree: options.ignoreSkipWorktreeBits,
  });
  if (!options.quiet) {
    for (const path of outcome.ignored) cli.err(`warning: path '${path}' is unmerged`);
    report?.(outcome);
  }
  return Number(runHookAfterRestore(cli.repo) !== 0);
}
