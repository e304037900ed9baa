import { restoring } from '../../../checkout/hunks/mode.ts';
import type { Target } from '../../../checkout/target.ts';
import {
  checkedPlaces,
  restorePaths,
  runHookAfterRestore,
  type RestoreOutcome,
} from '../../../commands/restore.ts';
import { loadCode } from '../../../repository/load-code.ts';
import { parsePathspec } from '../../../repository/pathspec/pathspec.ts';
import type { Cli } from '../../cli.ts';
import { refuseClashes } from '../../exclusions.ts';
import { readPaths } from '../../options/pathspec.ts';
import type { Line, Values } from '../../table.ts';
import { WITH_PATHS, WITHOUT_PATHS } from './exclusions.ts';
import { sharedChoices, type pathOptions, type sharedOptions } from './options.ts';

export type PathValues = Values<typeof sharedOptions & typeof pathOptions> & {
  readonly overlay: boolean | undefined;
  readonly ignoreUnmerged: boolean | undefined;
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

/** The paths from the operands or from a file, with the options that concern all paths checked. */
export async function gatherPaths(
  cli: Cli,
  line: { readonly options: PathValues; readonly clashes: Line['clashes'] },
  operands: readonly string[],
): Promise<readonly string[]> {
  // A malformed pathspec is reported before any clash of options.
  parsePathspec(cli.repo, operands);
  if (operands.length === 0) refuseClashes(line, WITHOUT_PATHS);
  const paths = await readPaths(cli, line.options, operands);
  if (paths.length > 0) refuseClashes(line, WITH_PATHS);
  return paths;
}

/** Restores the paths, calls `report` unless the line is quiet, and then runs the hook. */
export async function runPaths(
  cli: Cli,
  line: PathsLine,
  report?: (outcome: RestoreOutcome) => void,
): Promise<number> {
  const { options, paths, source, staged, worktree } = line;
  if (options.patch) {
    const { runPatch } = await loadCode(
      cli.invocation,
      'patch mode',
      () => import('../../dialogues/patch/patch-mode.ts'),
    );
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
  return (await runHookAfterRestore(cli.repo)) === 0 ? 0 : 1;
}
