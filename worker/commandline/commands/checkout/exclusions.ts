import { clashingOptions } from '../../../primitives/errors.ts';
import { exclusive, exclusiveGroup, ruledOut, saying } from '../../exclusions.ts';
import type { Exclusion } from '../../table.ts';

// What excludes what in switch, checkout and restore. Much of it depends on what the operands turn out to be.

export const SWITCHING = 'when HEAD moves';
export const CREATING = 'when a branch is created';
export const WITH_PATHS = 'when paths are named';
export const WITHOUT_PATHS = 'when no operand is a path';
export const RESTORING = 'when paths are overwritten';

const patchWithOverlay = exclusive(['-p', '--overlay']);

const moveExclusions = [
  exclusive(['-f', '-m'], { when: SWITCHING, error: saying("'-f' cannot be used with '-m'") }),
  exclusive(['--discard-changes', '--merge'], {
    when: SWITCHING,
    error: saying("'--discard-changes' cannot be used with '--merge'"),
  }),
  ruledOut('--detach', CREATING, "'--detach' cannot be used with '-b/-B/--orphan'"),
  exclusive(['--orphan', '-t'], { when: CREATING, error: saying("'--orphan' cannot be used with '-t'") }),
];

function waysToResolve(sides: readonly string[]): Exclusion {
  const message =
    'git checkout: --ours/--theirs, --force and --merge are incompatible when\nchecking out of the index.';
  return exclusive(sides, { when: WITH_PATHS, error: saying(message) });
}

/** `name` is what git's messages call `--ignore-unmerged` in this command. */
function unmergedExclusions(name: string): Exclusion[] {
  return [
    exclusive(['--ignore-unmerged', '--patch'], {
      when: RESTORING,
      error: saying(`'${name}' cannot be used with updating paths`),
    }),
    exclusive(['--merge', '--patch'], { when: RESTORING }),
    exclusive(['--ignore-unmerged', '-m'], { when: RESTORING, error: () => clashingOptions(name, '-m') }),
  ];
}

export const switchExclusions = [exclusiveGroup(['-c', '-C', '--orphan']), ...moveExclusions];

export const checkoutExclusions = [
  patchWithOverlay,
  exclusiveGroup(['-b', '-B', '--orphan']),
  exclusive(['--pathspec-from-file', '--detach'], { when: WITHOUT_PATHS }),
  exclusive(['--pathspec-from-file', '--patch'], { when: WITHOUT_PATHS }),
  waysToResolve(['--side', '--force', '--merge']),
  ruledOut('--overlay/--no-overlay', SWITCHING, "'--[no]-overlay' cannot be used with switching branches"),
  ruledOut('--side', SWITCHING, "'--ours/--theirs' cannot be used with switching branches"),
  ...moveExclusions,
  ruledOut('--track', RESTORING, "'--track' cannot be used with updating paths"),
  ruledOut('-l', RESTORING, "'-l' cannot be used with updating paths"),
  ruledOut('--detach', RESTORING, "'--detach' cannot be used with updating paths"),
  ...unmergedExclusions('--force'),
];

export const restoreExclusions = [
  patchWithOverlay,
  exclusive(['--pathspec-from-file', '--patch'], { when: WITHOUT_PATHS }),
  waysToResolve(['--side', '--merge']),
  ...unmergedExclusions('--ignore-unmerged'),
];
