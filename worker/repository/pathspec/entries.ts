import { dirname } from '../../primitives/path.ts';
import type { Index, IndexEntry } from '../index/index.ts';
import type { Pathspec } from './pathspec.ts';
import { defined } from '../../primitives/errors.ts';
import { Mode } from '../objects/tree.ts';

/** The `eligible` index entries that a pathspec matches. Directories in which nothing can match are skipped. */
export function matchingEntries(
  index: Index,
  pathspec: Pathspec,
  eligible: (entry: IndexEntry) => boolean = () => true,
): IndexEntry[] {
  const { entries } = index;
  if (pathspec.isEmpty) return entries.filter(eligible);
  const found: IndexEntry[] = [];
  let lastEntered = '';
  for (let at = 0; at < entries.length;) {
    const entry = defined(entries[at++]);
    let directory = dirname(entry.path);
    if (directory === lastEntered || pathspec.mayMatchUnder(directory)) {
      lastEntered = directory;
      if (eligible(entry) && pathspec.matches(entry.path, entry.mode === Mode.gitlink)) found.push(entry);
    } else {
      while (!pathspec.mayMatchUnder(dirname(directory))) directory = dirname(directory);
      at = index.rangeUnder(directory)[1];
    }
  }
  return found;
}
