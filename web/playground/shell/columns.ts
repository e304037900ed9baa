/** Sets names in as many columns as fit a terminal, row by row. */
export function inColumns(names: readonly string[], columns: number): string {
  const width = names.reduce((widest, { length }) => Math.max(widest, length + 2), 1);
  const across = Math.max(Math.floor(columns / width), 1);
  const endsRow = (at: number): boolean => (at + 1) % across === 0 || at === names.length - 1;
  return names.map((name, at) => (endsRow(at) ? `${name}\n` : name.padEnd(width))).join('');
}
