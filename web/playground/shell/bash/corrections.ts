// Where just-bash's programs differ from GNU's in ways that tutorials meet, or that would lose a file.
import type { ExecResult, ResolvedCommandContext as Context } from 'just-bash/browser';
import { toByteString } from '../../byte-strings.ts';
import { baseName, resolvePath } from '../../paths.ts';
import { failure, operandsOf, original, type Program } from './program.ts';

/** An escape for a byte that is not ASCII. */
const HIGH_BYTE = /\\(x[89a-f][\da-f]|0?[23][0-7]{2})/i;

export const CORRECTED: Readonly<Record<string, Program>> = {
  rm,
  cp: transfer('cp'),
  mv: transfer('mv'),
  bash: shell,
  sh: shell,
  sed,
  printf,
  echo: (args, context) =>
    /^-n?en?$/.test(args[0] ?? '') && HIGH_BYTE.test(args.join())
      ? inBytes(args, context)
      : original(args, context),
  grep: (args, context) => original(withoutColour(args), context),
  diff: (args, context) => original(withoutColour(args), context),
  head: (args, context) => original(withShortCounts(args), context),
  tail: (args, context) => original(withShortCounts(args), context),
  xargs,
  uniq,
};

export function withoutColour(args: readonly string[]): string[] {
  return args.filter((word) => !/^--colou?r(=(auto|always|never))?$/.test(word));
}

function withShortCounts(args: readonly string[]): string[] {
  return args.map((word) => word.replace(/^--bytes$/, '-c').replace(/^--lines$/, '-n'));
}

async function rm(args: string[], context: Context): Promise<ExecResult> {
  const dots = operandsOf(args).find((path) => ['.', '..'].includes(baseName(path)));
  return dots ? failure(`rm: refusing to remove '.' or '..': '${dots}'`) : original(args, context);
}

/** A file is not given the name of a missing directory. */
function transfer(name: string): Program {
  return async (args, context) => {
    const isDirectory = (path: string): Promise<boolean> =>
      context.fs.stat(resolvePath(context.cwd, path)).then(
        (stats) => stats.isDirectory,
        () => false,
      );
    const [from = '', to = ''] = operandsOf(args).slice(-2);
    const isMistaken = to.endsWith('/') && !(await isDirectory(to)) && !(await isDirectory(from));
    return isMistaken ? failure(`${name}: '${to}': Not a directory`) : original(args, context);
  };
}

/** Options of `set`, as in `bash -ex script`, become a `set` before the script. */
async function shell(args: string[], context: Context): Promise<ExecResult> {
  const count = args.findIndex((word) => !/^-[ceux]+$/.test(word));
  const letters = args.slice(0, Math.max(count, 0)).join('').replaceAll('-', '');
  const [first = '', ...rest] = args.slice(count);
  if (!/[eux]/.test(letters)) return original(args, context);
  const set = `set -${letters.replaceAll('c', '')}; `;
  if (letters.includes('c')) return original(['-c', set + first, ...rest], context);
  const script = await context.fs.readFile(resolvePath(context.cwd, first)).catch(() => undefined);
  return original(script === undefined ? [first] : ['-c', set + script, first, ...rest], context);
}

/** `-i.bak` keeps a copy. */
async function sed(args: string[], context: Context): Promise<ExecResult> {
  const suffix = args.map((word) => /^(?:-i|--in-place=)([.~_].*)/.exec(word)?.[1]).find(Boolean);
  if (suffix === undefined) return original(args, context);
  const hasScriptOption = args.some((word) => /^-[ef]$/.test(word));
  const operands = operandsOf(args.filter((_word, at) => !/^-[ef]$/.test(args[at - 1] ?? '')));
  for (const file of operands.slice(hasScriptOption ? 0 : 1)) {
    const path = resolvePath(context.cwd, file);
    if (await context.fs.exists(path)) await context.fs.cp(path, path + suffix);
  }
  return original(args, context);
}

function printf(args: string[], context: Context): Promise<ExecResult> {
  const [format = '', ...values] = args;
  if (!HIGH_BYTE.test(format)) return original(args, context);
  // Octal escapes are the ones that it does not decode as UTF-8.
  const inOctal = format.replace(/\\x([\da-f]{2})|\\./gi, (all, hex?: string) =>
    hex === undefined ? all : `\\${parseInt(hex, 16).toString(8).padStart(3, '0')}`,
  );
  return inBytes([inOctal, ...values], context);
}

/** Runs a program that prints its words so that each escape gives one byte, and not one character. */
async function inBytes(args: string[], context: Context): Promise<ExecResult> {
  const encoded = args.map((word) => toByteString(new TextEncoder().encode(word)));
  return { ...(await original(encoded, context)), stdoutKind: 'bytes' };
}

/** A value may follow its option at once, as in `-n1`, and `-I` takes a line at a time. */
function xargs(args: string[], context: Context): Promise<ExecResult> {
  const options: string[] = [];
  const rest = [...args];
  while (rest[0]?.startsWith('-')) {
    const word = rest.shift() ?? '';
    if (!/^-[IPdn]/.test(word)) options.push(word);
    else options.push(word.slice(0, 2), word.slice(2) || (rest.shift() ?? ''));
  }
  if (options.includes('-I') && !options.includes('-d') && !options.includes('-0')) options.push('-d', '\n');
  return original([...options, ...rest], context);
}

/** Counts are seven wide. */
async function uniq(args: string[], context: Context): Promise<ExecResult> {
  const result = await original(args, context);
  if (!args.some((word) => /^(-\w*c|--count)/.test(word))) return result;
  return {
    ...result,
    stdout: result.stdout.replace(/^ *(\d+)/gm, (_all, count: string) => count.padStart(7)),
  };
}
