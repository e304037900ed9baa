/** The items whose text has the query's letters in order, the best first. Equals keep their order. */
export function ranked<T>(items: readonly T[], query: string, textOf: (item: T) => string): T[] {
  const wanted = query.trim().toLowerCase();
  if (wanted === '') return [...items];
  const scored = items.flatMap((item) => {
    const cost = costOf(textOf(item).toLowerCase(), wanted);
    return cost === undefined ? [] : { item, cost };
  });
  return scored.sort((a, b) => a.cost - b.cost).map(({ item }) => item);
}

/** Each kind of match beats all of the next kind. Within a kind, the shorter text wins. */
const KIND = 10_000;

function costOf(text: string, wanted: string): number | undefined {
  const name = text.slice(text.lastIndexOf('/') + 1);
  if (name.startsWith(wanted)) return name.length * 10 + text.length;
  if (name.includes(wanted)) return KIND + text.length;
  if (text.includes(wanted)) return 2 * KIND + text.length;
  let gaps = 0;
  let next = 0;
  for (const letter of wanted.replaceAll(' ', '')) {
    const at = text.indexOf(letter, next);
    if (at < 0) return undefined;
    if (at > next) gaps++;
    next = at + letter.length;
  }
  return 3 * KIND + gaps * 100 + text.length;
}
