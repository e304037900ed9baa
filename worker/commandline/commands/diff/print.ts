import type { Compared, ConflictView } from '../../../commands/diff/comparisons.ts';
import { selectPairs } from '../../../diff/select.ts';
import type { Stage } from '../../../repository/index/index.ts';
import type { Cli } from '../../cli.ts';
import { DiffPrinter } from '../../output/diff.ts';
import type { DiffValues } from '../../output/diff/options.ts';
import { DiffOutput } from '../../output/diff/output.ts';
import type { DiffRequest } from '../../output/diff/read-options.ts';
import { choice, flag, synonym, type Values } from '../../table.ts';

/** How unmerged files in the work tree are shown. */
export const conflictOptions = {
  stage: choice(['0', '1', '2', '3'], 'The stage that an unmerged file is compared with.', { own: true }),
  noStage: synonym(['--stage=0'], 'Only say that it is unmerged.', {
    short: '0',
    own: true,
    noNegation: true,
  }),
  base: synonym(['--stage=1'], 'Compare it with the common ancestor.', { short: '1' }),
  ours: synonym(['--stage=2'], 'Compare it with our side.', { short: '2' }),
  theirs: synonym(['--stage=3'], 'Compare it with their side.', { short: '3' }),
  combined: flag('Compare it with both sides at once.', { short: 'c', own: true }),
  cc: flag('The same, without hunks that take one side as it was.'),
};

/** A patch shows both sides of a conflict, unless a stage is named. */
export function conflictViewOf(values: Values<typeof conflictOptions>, isPatch = false): ConflictView {
  const stage = values.stage === undefined ? undefined : (Number(values.stage) as Stage);
  if (values.combined) return { stage, combine: 'all' };
  return { stage, combine: values.cc || (isPatch && stage === undefined) ? 'dense' : undefined };
}

/** Prints a comparison, and gives the exit code. */
export async function printCompared(
  cli: Cli,
  values: DiffValues,
  request: DiffRequest,
  compared: Compared,
): Promise<number> {
  const { pairs, mnemonic, originals, combined } = compared;
  const { selection, format } = request;
  const printer = new DiffPrinter(cli, { ...format, mnemonic });
  // Renames and combined diffs make pairs of texts that the plain comparison lacks.
  if (selection.pickaxe?.kind === 'lines') await printer.differ.prepare();
  const selected = selectPairs(printer.differ, pairs, selection, originals);
  const hasCombined = combined && combined.files.length + (combined.firstPairs?.length ?? 0) > 0;
  await printer.prepare(hasCombined || format.words || format.submodule === 'diff' ? undefined : selected);
  const output = new DiffOutput(cli, values);
  output.during(() => {
    if (hasCombined) output.write(printer.combinedText(combined.files, combined, combined.firstPairs));
    output.write(printer.text(selected));
  });
  return printer.exitCode(values.exitCode || values.quiet);
}
