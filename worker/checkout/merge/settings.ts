import type { LineMatching } from '../../libgit2/diff.ts';
import type { ConflictStyle, ThreeSides } from '../../libgit2/merge-text.ts';
import { fatal } from '../../primitives/errors.ts';
import { parseBool, type Config } from '../../repository/config/config.ts';

/** How files are paired and their texts merged. What is left out comes from the config. */
export interface MergeTuning extends LineMatching {
  /** How conflicts are marked. By default `merge.conflictStyle`. */
  readonly conflictStyle?: ConflictStyle;
  /** Settles each conflicting hunk for one side, as `-X ours` and `-X theirs` do. */
  readonly favor?: 'ours' | 'theirs';
  /** The similarity, in percent, from which a file counts as renamed. False follows no rename. */
  readonly renames?: number | false;
  /** Whether line endings and filters are normalised before merging. By default `merge.renormalize`. */
  readonly renormalize?: boolean;
}

export interface MergeSettings extends MergeTuning {
  /** What each side is called, in markers and messages. */
  readonly labels: ThreeSides<string>;
  /** Above 0, the merge is of common ancestors, and its conflicts are left in the tree for the outer one. */
  readonly depth?: number;
  /** Whether every deleted file competes for the added ones, as in git's older `recursive` strategy. */
  readonly allRenameSources?: boolean;
}

const STYLES = ['merge', 'diff3', 'zdiff3'] as const;

export function conflictStyleOf(config: Config): ConflictStyle {
  const setting = config.text('merge.conflictStyle') ?? 'merge';
  const style = STYLES.find((known) => known === setting);
  if (style === undefined)
    throw fatal('invalid-config', `unknown style '${setting}' given for 'merge.conflictstyle'`);
  return style;
}

export const USUAL_SIMILARITY = 50;

/** The similarity, in percent, from which a file counts as renamed. False if renames are not followed. */
export function renameThreshold(config: Config, { renames }: MergeTuning): number | false {
  const setting = config.get('merge.renames') ?? config.get('diff.renames');
  if (renames !== undefined) return renames;
  const isTurnedOff = setting !== undefined && parseBool(setting) === false;
  return isTurnedOff ? false : USUAL_SIMILARITY;
}

/** What becomes of a file that one side adds to a directory that the other renamed. */
export function directoryRenameRule(config: Config): 'stay' | 'move' | 'conflict' {
  const setting = config.get('merge.directoryRenames');
  const moves = setting === undefined ? undefined : parseBool(setting);
  if (moves === undefined) return 'conflict';
  return moves ? 'move' : 'stay';
}
