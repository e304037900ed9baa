import { diffArrays } from 'diff';

/** Longer lines are cut to this many characters, around their first difference. */
export const MOST_CHARACTERS = 1000;
const LEAD_IN = 100;
/** Lines that differ in more words than this have too little in common for marks to help. */
const MOST_EDITS = 60;
const WORD = /[\p{L}\p{M}\p{N}_]+|\s+|[^]/gu;

export interface Piece {
  readonly text: string;
  readonly isChanged: boolean;
}

/** The part of a line that is shown. */
export interface Excerpt {
  readonly pieces: readonly Piece[];
  /** How many characters are left out, before it and after it. */
  readonly cutBefore: number;
  readonly cutAfter: number;
}

/** A line in pieces, with those marked that its partner lacks. A line that was rewritten has no marks. */
export function excerptOf(text: string, partner: string | undefined): Excerpt {
  const start = text.length > MOST_CHARACTERS && partner !== undefined ? excerptStart(text, partner) : 0;
  const shown = text.slice(start, start + MOST_CHARACTERS);
  const marked =
    partner === undefined ? undefined : mark(shown, partner.slice(start, start + MOST_CHARACTERS));
  return {
    pieces: marked ?? [{ text: shown, isChanged: false }],
    cutBefore: start,
    cutAfter: text.length - start - shown.length,
  };
}

function excerptStart(text: string, partner: string): number {
  let shared = 0;
  while (shared < text.length && text.charCodeAt(shared) === partner.charCodeAt(shared)) shared++;
  return Math.max(shared - LEAD_IN, 0);
}

function mark(text: string, partner: string): Piece[] | undefined {
  const parts = diffArrays(partner.match(WORD) ?? [], text.match(WORD) ?? [], { maxEditLength: MOST_EDITS });
  if (parts === undefined) return undefined;
  const pieces = parts
    .filter(({ removed }) => !removed)
    .map(({ value, added }) => ({ text: value.join(''), isChanged: added }));
  const kept = pieces.reduce((sum, piece) => sum + (piece.isChanged ? 0 : piece.text.trim().length), 0);
  const longer = Math.max(text.trim().length, partner.trim().length);
  return kept * 4 >= longer ? pieces : undefined;
}
