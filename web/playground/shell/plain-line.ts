// Most lines of a set-up, and all that buttons type, are so plain that they can run before bash has been downloaded.
import { interpretEscapes, tokenize, type Token, type Word } from './words.ts';

export type PlainCommand =
  | { readonly name: 'git'; readonly argv: string[]; readonly env: Record<string, string> }
  | { readonly name: 'write'; readonly path: string; readonly text: string; readonly flag: 'w' | 'a' }
  | { readonly name: 'mkdir' | 'touch' | 'rm' | 'cd'; readonly options: string[]; readonly paths: string[] }
  | { readonly name: 'true' };

export interface PlainPart {
  /** The operator before the command. */
  readonly after: string;
  readonly command: PlainCommand;
}

/** The names that must keep their usual meaning for a line to be plain. */
export const PLAIN_NAMES = ['git', 'echo', 'cat', 'mkdir', 'touch', 'rm', 'cd', 'true'];

/** A longer line is left to bash, which reads it off the page's thread. */
const MOST_CHARACTERS = 20_000;
const SEPARATORS = ['&&', '||', ';'];
const HERE_DOCUMENT = /^cat (>>?) ?([\w./-]+) << ?'(\w+)'\n((?:.*\n)*?)\3\n?$/;

/** The commands of a line, if it has only literal words, and only the commands of `PlainCommand`. */
export function parsePlain(line: string): PlainPart[] | undefined {
  if (line.length > MOST_CHARACTERS) return undefined;
  const [, operator, path = '', delimiter = '', text = ''] = HERE_DOCUMENT.exec(line) ?? [];
  if (operator !== undefined) {
    const command = text.split('\n').includes(delimiter) ? undefined : writing(operator, path, text);
    return command && [{ after: ';', command }];
  }

  const tokens = tokenize(line.trim());
  if (tokens.length === 0) return [];
  const groups: { after: string; tokens: Token[] }[] = [{ after: ';', tokens: [] }];
  for (const token of tokens) {
    if (token.kind === 'word' && !token.isLiteral) return undefined;
    if (token.kind === 'operator' && SEPARATORS.includes(token.text))
      groups.push({ after: token.text, tokens: [] });
    else groups.at(-1)?.tokens.push(token);
  }
  const parts = groups.flatMap(({ after, tokens }) => {
    const command = commandOf(tokens, line.trim());
    return command ? { after, command } : [];
  });
  return parts.length === groups.length ? parts : undefined;
}

function commandOf(tokens: readonly Token[], line: string): PlainCommand | undefined {
  const words = tokens.filter((token) => token.kind === 'word');
  const [name, ...args] = words.map(({ text }) => text);
  if (words.length < tokens.length) {
    const operator = tokens.at(-2);
    const isRedirected = words.length === tokens.length - 1 && operator?.kind === 'operator';
    const text = name === 'echo' && isRedirected ? echoed(args.slice(0, -1)) : undefined;
    return text === undefined ? undefined : writing(operator?.text ?? '', args.at(-1) ?? '', text);
  }
  if (name === 'true') return { name };
  if (name !== 'mkdir' && name !== 'touch' && name !== 'rm' && name !== 'cd')
    return gitCommandOf(words, line);

  const options = name === 'mkdir' && args[0] === '-p' ? ['-p'] : [];
  const paths = args.slice(options.length);
  const isForFiles = name === 'touch' || name === 'rm';
  if (isForFiles && paths.some((path) => path.endsWith('/'))) return undefined;
  const isPlain = paths.every(isPlainPath) && (name === 'cd' ? paths.length === 1 : paths.length > 0);
  return isPlain ? { name, options, paths } : undefined;
}

function gitCommandOf(words: readonly Word[], line: string): PlainCommand | undefined {
  const env: Record<string, string> = {};
  for (const [at, { text, start, end }] of words.entries()) {
    if (text === 'git') return { name: 'git', argv: words.slice(at + 1).map((word) => word.text), env };
    const variable = /^[A-Za-z_]\w*(?==)/.exec(line.slice(start, end))?.[0];
    if (variable === undefined) break;
    env[variable] = text.slice(variable.length + 1);
  }
  return undefined;
}

function echoed(args: readonly string[]): string | undefined {
  const interprets = args[0] === '-e';
  const words = interprets ? args.slice(1) : args;
  if (/^-[neE]+$/.test(words[0] ?? '')) return undefined;
  const text = `${words.join(' ')}\n`;
  return interprets ? interpretEscapes(text) : text;
}

function writing(operator: string, path: string, text: string): PlainCommand | undefined {
  if (!['>', '>>'].includes(operator) || !isPlainPath(path) || path.endsWith('/')) return undefined;
  return { name: 'write', path, text, flag: operator === '>' ? 'w' : 'a' };
}

function isPlainPath(path: string): boolean {
  return path !== '' && !path.startsWith('-') && !path.startsWith('/dev/');
}
