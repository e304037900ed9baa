// Words as a POSIX shell reads them. All quoting for a shell is done here.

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

/** A word in single quotes, whatever it holds. */
export function singleQuoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** A word as it must be typed for a shell to leave it as it is: in quotes only if it needs them. */
export function quoteWord(word: string): string {
  return /^[\w%+,./:=@-][\w%+,./:=@^~-]*$/.test(word) ? word : singleQuoted(word);
}

/** A word as git prints it for a script to `eval`. An exclamation mark is escaped too, as csh needs. */
export function quoteForShell(word: string): string {
  return singleQuoted(word).replaceAll('!', "'\\!'");
}

/** The word that `singleQuoted` or `quoteForShell` was given. */
export function unquoteWord(quoted: string): string {
  return quoted.slice(1, -1).replace(/'\\(['!])'/g, '$1');
}
