/** Splits a line as git splits an alias: at white space, with quotes and backslashes. Undefined if a quote is open. */
export function splitWords(line: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (quote === undefined && /\s/.test(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (character === quote || (quote === undefined && (character === "'" || character === '"'))) {
      quote = character === quote ? undefined : character;
      word ??= '';
    } else {
      if (character === '\\' && quote !== "'" && ++at === line.length) return undefined;
      word = (word ?? '') + line.charAt(at);
    }
  }
  if (quote !== undefined) return undefined;
  return word === undefined ? words : [...words, word];
}

/** A word as it must be typed for a shell to leave it as it is. */
export function quoteWord(word: string): string {
  return /^[\w%+,./:=@-][\w%+,./:=@^~-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A word in quotes whatever it holds, as git writes it for a script to `eval`. */
export function quoteForShell(word: string): string {
  return `'${word.replace(/['!]/g, "'\\$&'")}'`;
}
