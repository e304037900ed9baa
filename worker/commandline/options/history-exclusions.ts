import { clashingOptions } from '../../primitives/errors.ts';
import { exclusive, exclusiveGroup, saying } from '../exclusions.ts';
import type { Exclusion } from '../table.ts';

// What excludes what among the options that the commands for diffs and history share.

export const diffExclusions = [
  exclusive(['--name-only', '--name-status', '--check', '--no-patch'], {
    error: () => clashingOptions('--name-only', '--name-status', '--check', '-s'),
  }),
  exclusiveGroup(['-G', '-S', '--find-object']),
  exclusive(['-G', '--pickaxe-regex'], {
    error: saying(
      "options '-G' and '--pickaxe-regex' cannot be used together, use '--pickaxe-regex' with '-S'",
    ),
  }),
];

const LIMITING = '--order/--graph/--simplify-merges/--children';
const limitsReflogs = saying('cannot combine --walk-reflogs with history-limiting options');

export const walkExclusions = [
  exclusive(['--walk-reflogs', LIMITING], { error: limitsReflogs }),
  exclusive(['--reverse', '--walk-reflogs']),
  exclusive(['--parents', '--children']),
  exclusive(['--reverse', '--graph']),
  exclusive(['--cherry-mark', '--cherry-pick']),
  exclusive(['--left-only', '--right-only']),
];

const formatExclusions = [exclusive(['--show-linear-break', '--graph']), ...diffExclusions];

export const logExclusions = [...formatExclusions, ...walkExclusions];

/** `git reflog` walks reflogs without being told to. */
export const reflogExclusions: readonly Exclusion[] = [
  ...formatExclusions,
  { sides: [LIMITING], error: limitsReflogs },
  { sides: ['--reverse'], error: () => clashingOptions('--reverse', '--walk-reflogs') },
  ...walkExclusions,
];
