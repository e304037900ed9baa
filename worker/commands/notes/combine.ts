// The ways in which two notes on one object become one.

import { compareText, joinLines, splitLines } from '../../primitives/text.ts';

export function concatenate(present: string, added: string): string {
  if (present === '' || added === '') return present + added;
  return `${present.replace(/\n$/, '')}\n\n${added}`;
}

export function sortedLines(present: string, added: string): string {
  const lines = new Set([...splitLines(present), ...splitLines(added)]);
  return joinLines([...lines].filter(Boolean).sort(compareText));
}
