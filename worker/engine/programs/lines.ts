import { resolvePath } from '../../primitives/path.ts';
import { quoteWord, splitWords } from '../../primitives/shell-words.ts';
import type { ProgramOptions } from '../../repository/programs/callbacks.ts';

/** Which callback stands for a program, and what it is told of the line. */
export interface Match {
  readonly name: string;
  readonly args: readonly string[];
  readonly line?: string;
}

/** Quoted text in which a shell would expand nothing. */
const LITERAL = /'[^']*'|"[^"$`\\]*"|\\[^\n]/g;
const SHELL_SYNTAX = /["$`|&;<>()*?[\n]|(^|\s)[#~]/;

/** A hook or a command of that name comes first, and then `run`. */
export function matchProgram(
  names: ReadonlySet<string>,
  program: string,
  args: readonly string[],
  { hook, shell, cwd }: ProgramOptions,
): Match | undefined {
  if (hook !== undefined && names.has(`programs.hooks.${hook}`)) {
    // The first argument of these hooks is a file, and `git.fs` has no working directory.
    const absolute = args.map((arg, at) => (at === 0 && hook.endsWith('-msg') ? resolvePath(cwd, arg) : arg));
    return { name: `programs.hooks.${hook}`, args: absolute };
  }
  const [first, ...rest] = shell ? plainWords(program) : [program];
  const name = `programs.commands.${first}`;
  if (first !== undefined && names.has(name)) return { name, args: [...rest, ...args] };
  if (!names.has('programs.run')) return undefined;
  const line = [shell ? program : quoteWord(program), ...args.map(quoteWord)].join(' ');
  return { name: 'programs.run', args, line };
}

/** The words of a line. There are none if it takes a shell to tell them. */
function plainWords(line: string): string[] {
  return SHELL_SYNTAX.test(line.replace(LITERAL, 'x')) ? [] : (splitWords(line) ?? []);
}
