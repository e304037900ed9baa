/** A message of git's, or a line that quotes a command. A group is what each further row of it starts with. */
const ADVICE = /^(?:(hint: )(?=\S)|(?:error|fatal|warning): |( {2})\((?=.*"git )|(?=\w.* ['"`]git ))/;
/** A word, in which quoted code counts as one whatever spaces it has. */
const WORD = /(?:`[^`]*`|"git [^"]*"|'git [^']*'|\S)+/g;

/**
 * Breaks a line of advice between its words, and never inside a command. A command that is longer than a row is left
 * to the terminal, so that it can be copied as one line. Any other line comes back as it is.
 */
export function wrapAdvice(line: string, columns: number): string {
  const start = ADVICE.exec(line);
  if (start === null || line.length <= columns || line.includes('\x1b')) return line;
  const indent = start[1] ?? start[2] ?? '';
  const rows: string[] = [];
  let rowStart = indent.length;
  let rowEnd = rowStart;
  for (const { 0: word, index } of line.matchAll(WORD)) {
    const wordEnd = index + word.length;
    if (rowEnd > rowStart && indent.length + wordEnd - rowStart > columns) {
      rows.push(line.slice(rowStart, rowEnd));
      rowStart = index;
    }
    rowEnd = wordEnd;
  }
  rows.push(line.slice(rowStart));
  return rows.map((row) => indent + row).join('\n');
}
