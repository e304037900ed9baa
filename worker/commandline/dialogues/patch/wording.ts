import type { PatchMode } from '../../../checkout/hunks/mode.ts';
import type { PatchHunk } from '../../../checkout/hunks/patch.ts';

const SUBJECTS = { text: 'this hunk', mode: 'mode change', addition: 'addition', deletion: 'deletion' };

const OTHER_KEYS = {
  j: 'leave this hunk undecided, see next undecided hunk',
  J: 'leave this hunk undecided, see next hunk',
  k: 'leave this hunk undecided, see previous undecided hunk',
  K: 'leave this hunk undecided, see previous hunk',
  g: 'select a hunk to go to',
  '/': 'search for a hunk matching the given regex',
  s: 'split the current hunk into smaller hunks',
  e: 'manually edit the current hunk',
};

/** The keys that are offered only where they would do something. */
export type Key = keyof typeof OTHER_KEYS;

/** Such as `Discard this hunk from worktree`. */
export function questionAbout(mode: PatchMode, { kind }: PatchHunk): string {
  const [verb, where] = wordsOf(mode);
  return `${verb.charAt(0).toUpperCase()}${verb.slice(1)} ${SUBJECTS[kind]}${where}`;
}

export function helpLines(mode: PatchMode, keys: readonly Key[]): string[] {
  const [verb, where] = wordsOf(mode);
  return [
    `y - ${verb} this hunk${where}`,
    `n - do not ${verb} this hunk${where}`,
    `q - quit; do not ${verb} this hunk or any of the remaining ones`,
    `a - ${verb} this hunk and all later hunks in the file`,
    `d - do not ${verb} this hunk or any of the later hunks in the file`,
    ...Object.entries(OTHER_KEYS).flatMap(([key, help]) =>
      keys.includes(key as Key) ? `${key} - ${help}` : [],
    ),
    '? - print help',
  ];
}

/** What stands below a hunk that is being edited. */
export function editingGuide({ action }: PatchMode): string {
  const [kept, dropped] = action === 'discard' ? ['+', '-'] : ['-', '+'];
  return `---
To leave out the change of a '${kept}' line, turn its '${kept}' into a space.
To leave out the change of a '${dropped}' line, delete the line.
These comments are ignored. The hunk is chosen as you leave it, if it applies.
To call the edit off, delete everything.
`;
}

function wordsOf({ action, places }: PatchMode): [verb: string, where: string] {
  if (action === 'stage' || action === 'stash') return [action, ''];
  if (action === 'apply') return [action, ` to ${places.join(' and ')}`];
  return places.includes('worktree') ? [action, ` from ${places.join(' and ')}`] : ['unstage', ''];
}
