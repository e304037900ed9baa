import type { DeepenOptions } from '../../remote/deepening.ts';
import { flag, integer, list, text, type Values } from '../table.ts';

export const shallowOptions = {
  depth: integer('<depth>', 'Get only this many commits from the tip of each branch.'),
  shallowSince: text('<date>', 'Leave out the commits before a date.'),
  shallowExclude: list('<ref>', "Leave out the history of one of the remote's branches or tags."),
};

export const deepenOptions = {
  ...shallowOptions,
  deepen: integer('<depth>', 'Get this many more commits of a shallow history.'),
  unshallow: flag('Get all that a shallow history lacks.', { noNegation: true }),
};

export function deepeningOf(options: Values<typeof deepenOptions>): DeepenOptions {
  const { depth, shallowSince, shallowExclude } = options;
  return {
    depth,
    shallowSince,
    shallowExclude,
    deepen: options.unshallow ? 'all' : options.deepen || undefined,
  };
}
