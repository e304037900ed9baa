import type { FileSystemPromises } from '../../client/index.ts';
import { messageOf } from '../text.ts';

/** What a built-in command works with. */
export interface Context {
  readonly fs: FileSystemPromises;
  /** The letters of the options that were given. */
  readonly flags: ReadonlySet<string>;
  readonly operands: readonly string[];
  readonly stdin: Uint8Array;
  /** The terminal's width, if that is where the output goes. */
  readonly columns: number | undefined;
  /** A path as typed, made absolute. */
  resolve(path: string): string;
  print(data: string | Uint8Array): void;
  /** Does something for each name. A failure is reported under that name, and the rest go on. */
  forEach(names: readonly string[], action: (path: string, name: string) => Promise<unknown>): Promise<void>;
}

export interface Builtin {
  readonly usage: string;
  readonly summary: string;
  /** The letters of its options. Without them, every word is an operand. */
  readonly flags?: string;
  /** The fewest operands that it needs. */
  readonly needs?: number;
  run(context: Context): Promise<void> | void;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'No such file or directory',
  EEXIST: 'File exists',
  ENOTDIR: 'Not a directory',
  EISDIR: 'Is a directory',
  ENOTEMPTY: 'Directory not empty',
  EINVAL: 'Invalid argument',
  ELOOP: 'Too many levels of symbolic links',
};

/** Why a file system call failed, in the usual words. */
export function reasonOf(error: unknown): string {
  return REASONS[(error as { code?: string }).code ?? ''] ?? messageOf(error);
}

/** Parts options from operands. An option may stand anywhere before `--`. */
export function splitFlags(builtin: Builtin, words: readonly string[]): Pick<Context, 'flags' | 'operands'> {
  const flags = new Set<string>();
  if (builtin.flags === undefined) return { flags, operands: words };
  const operands: string[] = [];
  for (const [at, word] of words.entries()) {
    if (word === '--') {
      operands.push(...words.slice(at + 1));
      break;
    }
    if (!/^-./.test(word)) operands.push(word);
    else if ([...word.slice(1)].some((it) => !builtin.flags?.includes(it)))
      throw new Error(`unknown option ${word}`);
    else for (const letter of word.slice(1)) flags.add(letter);
  }
  if (operands.length < (builtin.needs ?? 0)) throw new Error('missing operand');
  return { flags, operands };
}
