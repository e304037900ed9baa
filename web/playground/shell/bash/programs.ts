import type { Command, ExecResult, ResolvedCommandContext } from 'just-bash/browser';
import { fromByteString, toByteString } from '../../byte-strings.ts';
import { reasonOf } from '../../files.ts';
import { resolvePath } from '../../paths.ts';
import { inColumns } from '../columns.ts';
import { CORRECTED, withoutColour } from './corrections.ts';
import { routesOf } from './descriptors.ts';
import { DONE, failure, original, type Program } from './program.ts';
import type { ScriptRun } from './script-run.ts';
import { SMALL_PROGRAMS } from './small-programs.ts';

const WINDOW_EDITORS = ['edit', 'code'];
const EDITORS = [...WINDOW_EDITORS, 'nano', 'pico', 'vi', 'vim', 'nvim', 'emacs', 'notepad'];
const NETWORK_PROGRAMS = ['curl', 'wget', 'ssh', 'scp', 'ping'];
const KEY_PROGRAMS = ['ssh-keygen', 'ssh-add', 'ssh-agent', 'gpg'];

/** The programs that just-bash lacks, and those of its own that have to know of the terminal. */
const PROGRAMS: Readonly<Record<string, Program>> = {
  ...CORRECTED,
  ...SMALL_PROGRAMS,
  git,
  cat,
  ls,
  less: page,
  more: page,
  clear: (_args, _context, { host }) => host.clear().then(() => DONE),
  history,
  man,
  ...Object.fromEntries(EDITORS.map((name) => [name, editor(name)])),
  ...Object.fromEntries(NETWORK_PROGRAMS.map((name) => [name, withoutNetwork(name)])),
  ...Object.fromEntries(KEY_PROGRAMS.map((name) => [name, withoutKeys(name)])),
};

export const PROGRAM_NAMES = Object.keys(PROGRAMS);

export function programsFor(run: ScriptRun): Command[] {
  return Object.entries(PROGRAMS).map(([name, program]) => ({
    name,
    execute: (args, context) => program(args, context, run),
  }));
}

async function git(argv: string[], context: ResolvedCommandContext, run: ScriptRun): Promise<ExecResult> {
  const input = String(context.stdin);
  const { stdout, stderr, exitCode } = await run.host.git({
    argv,
    cwd: context.cwd,
    env: { ...context.exportedEnv },
    stdin: run.descriptors.readsTerminal && input === '' ? undefined : fromByteString(input),
    routes: routesOf(run.descriptors),
  });
  return { stdout: toByteString(stdout), stdoutKind: 'bytes', stderr, exitCode };
}

/** With no file and no pipe, it takes lines from the terminal until Ctrl+D. */
async function cat(args: string[], context: ResolvedCommandContext, run: ScriptRun): Promise<ExecResult> {
  if (args.length > 0 || !run.descriptors.readsTerminal) return original(args, context);
  let stdout = '';
  for (let line; (line = await run.host.readLine()) !== undefined;)
    stdout += (await run.print({ ...DONE, stdout: `${line}\n` })).stdout;
  return { ...DONE, stdout };
}

/** On the terminal, names stand in columns, and a directory's ends with a slash. */
async function ls(
  typed: string[],
  context: ResolvedCommandContext,
  { columns }: ScriptRun,
): Promise<ExecResult> {
  const args = withoutColour(typed);
  if (columns === undefined || args.some((it) => /^(-\w*[l1]|--help)/.test(it)))
    return original(args, context);
  const result = await original(['-F', ...args], context);
  const sections = result.stdout.split('\n\n').map((section) => {
    const names = section.split('\n').filter(Boolean);
    const title = args.length > 0 && names[0]?.endsWith(':') ? `${names.shift()}\n` : '';
    return title + inColumns(names, columns);
  });
  return { ...result, stdout: sections.join('\n') };
}

/** The terminal pages long output by itself. */
async function page(args: string[], context: ResolvedCommandContext): Promise<ExecResult> {
  const files = args.filter((it) => !/^[-+]/.test(it));
  if (files.length === 0) return { ...DONE, stdout: String(context.stdin), stdoutKind: 'bytes' };
  return context.exec?.('cat', { cwd: context.cwd, args: files }) ?? DONE;
}

async function history(
  args: string[],
  _context: ResolvedCommandContext,
  run: ScriptRun,
): Promise<ExecResult> {
  const [count = '0', ...others] = args;
  if (!/^\d+$/.test(count) || others.length > 0)
    return failure('history: it takes only a number of lines', 2);
  const lines = (run.request.history ?? []).map((line, at) => `${String(at + 1).padStart(5)}  ${line}\n`);
  return { ...DONE, stdout: lines.slice(-Number(count)).join('') };
}

async function man(args: string[], context: ResolvedCommandContext, run: ScriptRun): Promise<ExecResult> {
  const topic = /^git(?:[- ](.+))?$/.exec(args.join(' '));
  if (topic === null) return failure('man: only git has a manual here. Most other programs take --help.', 16);
  return git(topic[1] === undefined ? ['help'] : ['help', topic[1]], context, run);
}

function editor(name: string): Program {
  return async (args, { cwd }, { host }) => {
    const files = args.filter((it) => !/^[-+]/.test(it));
    if (files.length === 0) return failure(`${name}: name the file to edit, as in \`${name} notes.txt\``);
    const waits = !WINDOW_EDITORS.includes(name) || args.includes('--wait');
    for (const file of files) {
      try {
        await host.edit(resolvePath(cwd, file), waits);
      } catch (error) {
        return failure(`${name}: ${file}: ${reasonOf(error)}`);
      }
    }
    return DONE;
  };
}

function withoutNetwork(name: string): Program {
  return async () => failure(`${name}: command not found, as this shell reaches no network`, 127);
}

function withoutKeys(name: string): Program {
  const advice =
    'hint: A remote here needs no key. To practise with one, make it: `git init --bare ~/remote.git`';
  const message = `${name}: command not found, as this shell has no keys, and signs nothing`;
  return async () => failure(name === 'gpg' ? message : `${message}\n${advice}`, 127);
}
