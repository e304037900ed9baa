/** Only so much of a word is compared, since the work grows with its length. */
const LONGEST_WORD = 64;

/** The candidates that a mistyped word most likely stands for. None, if none is close. */
export function nearest(word: string, candidates: Iterable<string>): string[] {
  const scored = [...candidates].map((candidate) => ({
    candidate,
    edits: editsBetween(word.slice(0, LONGEST_WORD), candidate),
  }));
  const best = Math.min(...scored.map(({ edits }) => edits));
  if (best > Math.max(2, word.length / 2)) return [];
  return scored.filter(({ edits }) => edits === best).map(({ candidate }) => candidate);
}

/** How many letters must be added, dropped, replaced or swapped with their neighbour. */
function editsBetween(a: string, b: string): number {
  // `at(i, j)` is the answer for the first `i` letters of `a` and the first `j` of `b`.
  const rows: number[][] = [];
  const at = (i: number, j: number): number => (i === 0 || j === 0 ? i + j : (rows[i]?.[j] ?? 0));
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = [];
    rows[i] = row;
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(
        at(i - 1, j) + 1,
        at(i, j - 1) + 1,
        replaced,
        swapped ? at(i - 2, j - 2) + 1 : Infinity,
      );
    }
  }
  return at(a.length, b.length);
}
