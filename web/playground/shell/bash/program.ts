import type { ExecResult, ResolvedCommandContext } from 'just-bash/browser';
import type { ScriptRun } from './script-run.ts';

export type Program = (
  args: string[],
  context: ResolvedCommandContext,
  run: ScriptRun,
) => Promise<ExecResult>;

export const DONE: ExecResult = { stdout: '', stderr: '', exitCode: 0 };

export function failure(message: string, exitCode = 1): ExecResult {
  return { stdout: '', stderr: `${message}\n`, exitCode };
}

/** Runs just-bash's own program of the same name. */
export function original(args: string[], context: ResolvedCommandContext): Promise<ExecResult> {
  if (context.origCommand === undefined) throw new Error('just-bash lacks this program');
  return context.origCommand(args);
}

/** The words that are no options, for a program whose options take no values. */
export function operandsOf(args: readonly string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return [...args.slice(0, end).filter((word) => !/^-./.test(word)), ...args.slice(end + 1)];
}
