import type { Action } from './action.ts';

/** The action that undoes or redoes one command. If later edits are in its way, it offers to overwrite them. */
export function timeTravel(
  direction: 'undo' | 'redo',
  laterEdits: 'refuse' | 'overwrite' = 'refuse',
): Action {
  const verb = direction === 'undo' ? 'Undo' : 'Redo';
  const isForced = laterEdits === 'overwrite';
  return {
    label: isForced ? `${verb} and overwrite those edits` : verb,
    argv: isForced ? [direction, '--force'] : [direction],
    call: (repo, options) => repo[direction]({ ...options, laterEdits }),
    waysOut: ({ code }) => (code === 'would-lose-work' ? [timeTravel(direction, 'overwrite')] : []),
  };
}
