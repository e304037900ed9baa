import { combinePairs, type CombinedFile } from '../../../diff/combined.ts';
import {
  compareIndexToWorkTree,
  compareTrees,
  compareTreeToIndex,
  compareTreeToWorkTree,
  type CompareOptions,
} from '../../../diff/compare.ts';
import { pairOf, type FilePair, type Side } from '../../../diff/pairs.ts';
import { selectPairs } from '../../../diff/select.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Repository } from '../../../repository/repository.ts';
import { listLeaves } from '../../../repository/objects/tree-walk.ts';
import type { Cli } from '../../cli.ts';
import { DiffPrinter } from '../../output/diff.ts';
import type { DiffValues } from '../../output/diff/options.ts';
import { DiffOutput } from '../../output/diff/output.ts';
import type { DiffRequest } from '../../output/diff/read-options.ts';
import { choice, flag, synonym, type Values } from '../../table.ts';

/** Two things compared, before renames are looked for. */
export interface Compared {
  readonly pairs: readonly FilePair[];
  /** The letters for the two sides, under `diff.mnemonicPrefix`. */
  readonly mnemonic?: string;
  /** Every file of the earlier side. */
  readonly originals?: () => readonly Side[];
  /** Files that are shown against several parents, before the rest. */
  readonly combined?: {
    readonly files: readonly CombinedFile[];
    readonly dense: boolean;
    readonly firstPairs?: readonly FilePair[];
  };
}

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

export function unstaged(
  repo: Repository,
  options: CompareOptions,
  values: Values<typeof conflictOptions>,
  isPatch = false,
): Compared {
  const index = repo.readIndex();
  const stage = values.stage === undefined ? undefined : (Number(values.stage) as 0 | 1 | 2 | 3);
  const pairs = compareIndexToWorkTree(repo, { ...options, index, stage });
  const combines = values.combined || values.cc || (isPatch && stage === undefined);
  const files = pairs.flatMap(({ status, path, after }): CombinedFile[] => {
    const [ours, theirs] = combines && status === 'U' ? [index.get(path, 2), index.get(path, 3)] : [];
    return ours && theirs
      ? [
          {
            path,
            result: after,
            pairs: [ours, theirs].map((side) => ({ ...pairOf(side, after), status: 'M' })),
          },
        ]
      : [];
  });
  const taken = new Set(files.map(({ path }) => path));
  return {
    pairs: pairs.filter(({ path }) => !taken.has(path)),
    mnemonic: 'iw',
    originals: () => index.entries,
    combined: { files, dense: !values.combined },
  };
}

export function againstTree(
  repo: Repository,
  tree: Oid,
  options: CompareOptions,
  cached: boolean | undefined,
): Compared {
  return {
    pairs: (cached ? compareTreeToIndex : compareTreeToWorkTree)(repo, tree, options),
    mnemonic: cached ? 'ci' : 'cw',
    originals: () => listLeaves(repo.objects, tree, options.paths),
  };
}

export function betweenTrees(repo: Repository, from: Oid, to: Oid, options: CompareOptions): Compared {
  return {
    pairs: compareTrees(repo, from, to, options),
    originals: () => listLeaves(repo.objects, from, options.paths),
  };
}

export function asMerge(
  repo: Repository,
  result: Oid,
  parents: readonly Oid[],
  options: CompareOptions,
  dense: boolean,
): Compared {
  const byParent = parents.map((parent) => compareTrees(repo, parent, result, options));
  return { pairs: [], combined: { files: combinePairs(byParent), dense, firstPairs: byParent[0] } };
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
