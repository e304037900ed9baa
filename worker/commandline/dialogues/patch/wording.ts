import type { PatchMode } from '../../../checkout/hunks/mode.ts';
import type { PatchHunk } from '../../../checkout/hunks/patch.ts';

const SUBJECTS = { text: 'this hunk', mode: 'mode change', addition: 'addition', deletion: 'deletion' };

/** The keys that are offered only where they would do something, in the groups that the help shows them in. */
const MOVING_KEYS = {
  j: 'forward, to a hunk that has no answer yet',
  J: 'forward by one hunk',
  k: 'back, to a hunk that has no answer yet',
  K: 'back by one hunk',
  g: 'to a hunk by its number, as in g3; g alone lists them',
  '/': 'to a hunk that contains a pattern, as in /TODO',
};
const NARROWING_KEYS = {
  s: 'split it at its unchanged lines, and answer for each piece',
  e: 'edit it, to pick single lines',
};

export type Key = keyof typeof MOVING_KEYS | keyof typeof NARROWING_KEYS;

/** Such as `Discard this hunk from worktree`. */
export function questionAbout(mode: PatchMode, { kind }: PatchHunk): string {
  const [verb, where] = wordsOf(mode);
  return `${verb.charAt(0).toUpperCase()}${verb.slice(1)} ${SUBJECTS[kind]}${where}`;
}

/** What `?` shows. Of the keys that come and go, it names only those that are `offered`. */
export function helpLines(mode: PatchMode, offered: readonly Key[]): string[] {
  const [verb, where] = wordsOf(mode);
  const group = (title: string, meanings: Partial<Record<Key, string>>): string[] => {
    const rows = Object.entries(meanings).filter(([key]) => offered.includes(key as Key));
    return rows.length === 0 ? [] : [title, ...rows.map(([key, meaning]) => `  ${key}  ${meaning}`)];
  };
  return [
    'Answer:',
    `  y  yes, ${verb} it${where}`,
    '  n  no, leave it as it is',
    '  a  yes, from here to the end of this file',
    '  d  no, from here to the end of this file',
    '  q  stop asking; the answers so far take effect',
    ...group('Move, and answer later:', MOVING_KEYS),
    ...group('Take only part of the hunk:', NARROWING_KEYS),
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
