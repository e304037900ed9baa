import { isDirectory, unlessMissing } from '../files.ts';
import { resolvePath } from '../paths.ts';
import { HOME } from './memory.ts';
import type { Shell } from './shell.ts';
import { quote, tokenize } from './words.ts';

export interface Completion {
  /** What the text before the cursor becomes. */
  readonly text: string;
  /** All that the last word could be. */
  readonly choices: readonly string[];
}

/** Completes the last word of the text before the cursor, as far as its choices agree. */
export async function complete(shell: Shell, text: string): Promise<Completion> {
  const tokens = tokenize(text);
  const last = tokens.at(-1);
  const begun = last?.kind === 'word' && last.end === text.length ? last : undefined;
  const partial = begun?.text ?? '';
  const earlier = begun ? tokens.slice(0, -1) : tokens;
  const operatorAt = earlier.findLastIndex(({ kind }) => kind === 'operator');
  const [name, ...words] = earlier.slice(operatorAt + 1).map((token) => token.text);

  let choices: string[];
  if (/[<>]/.test(earlier[operatorAt]?.text ?? '')) choices = await pathsLike(shell, partial);
  else if (name === undefined) choices = await commandsLike(shell, partial);
  else if (name === 'git') choices = await shell.git.complete([...words, partial], { cwd: shell.cwd });
  else choices = (await pathsLike(shell, partial)).filter((it) => name !== 'cd' || it.endsWith('/'));

  const shared = sharedStart(choices);
  const isWhole = choices.length === 1 && !/[/=]$/.test(shared);
  if (!isWhole && shared.length <= partial.length) return { text, choices };
  return { text: text.slice(0, begun?.start) + quoteBelowHome(shared) + (isWhole ? ' ' : ''), choices };
}

function quoteBelowHome(word: string): string {
  if (!word.startsWith('~/')) return quote(word);
  return word === '~/' ? word : `~/${quote(word.slice(2))}`;
}

async function commandsLike(shell: Shell, partial: string): Promise<string[]> {
  if (partial.includes('/')) return pathsLike(shell, partial);
  return (await shell.commandNames()).filter((name) => name.startsWith(partial));
}

async function pathsLike({ git, cwd }: Shell, partial: string): Promise<string[]> {
  const fs = git.fs.promises;
  const resolve = (path: string): string => resolvePath(cwd, path.replace(/^~\//, HOME));
  const typed = partial.slice(0, partial.lastIndexOf('/') + 1);
  const start = partial.slice(typed.length);
  const names = (await unlessMissing(fs.readdir(resolve(typed)))) ?? [];
  const paths = names
    .filter((name) => name.startsWith(start) && (start !== '' || !name.startsWith('.')))
    .map((name) => typed + name);
  const withSlash = async (path: string): Promise<string> =>
    (await isDirectory(fs, resolve(path))) ? `${path}/` : path;
  return Promise.all(paths.sort().map(withSlash));
}

function sharedStart(choices: readonly string[]): string {
  let shared = '';
  for (const character of choices[0] ?? '') {
    if (!choices.every((choice) => choice.startsWith(shared + character))) break;
    shared += character;
  }
  return shared;
}
