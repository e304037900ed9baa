import type { InterpreterState } from 'virtual:just-bash';
import type { Memory, ScriptRequest } from '../protocol.ts';

const ALIAS = 'BASH_ALIAS_';
/** What belongs to one line, and may be left half done when that is stopped. */
const OF_ONE_LINE = [
  'signal',
  'groupStdin',
  'extraArgs',
  'callDepth',
  'sourceDepth',
  'loopDepth',
  'inCondition',
  'localScopes',
  'tempExportedVars',
  'tempEnvBindings',
];

/** Makes a new interpreter go on where the shell's last line ended. */
export function recall(state: InterpreterState, { memory, args }: ScriptRequest): void {
  if (memory.state) Object.assign(state, structuredClone(memory.state));
  else {
    for (const [name, value] of Object.entries(memory.exported)) state.env.set(name, value);
    state.exportedVars = new Set([...state.exportedVars, ...Object.keys(memory.exported)]);
    state.shoptOptions = { ...state.shoptOptions, expand_aliases: true };
  }
  // Plain lines run without bash, and may have changed these.
  state.cwd = memory.cwd;
  state.previousDir = memory.previousCwd;
  state.lastExitCode = memory.exitCode;
  state.env.set('PWD', memory.cwd).set('OLDPWD', memory.previousCwd).set('?', String(memory.exitCode));
  // As in an interactive bash, `set -n` does not last. No line could turn it off again.
  state.options.noexec = false;

  if (args === undefined) return;
  state.env.set('#', String(args.length)).set('@', args.join(' ')).set('*', args.join(' '));
  for (const [at, word] of args.entries()) state.env.set(String(at + 1), word);
}

export function memoryOf(state: InterpreterState, exitCode: number): Memory {
  const variables = [...state.env];
  const aliases = variables.flatMap(([name]) => (name.startsWith(ALIAS) ? name.slice(ALIAS.length) : []));
  return {
    cwd: state.cwd,
    previousCwd: state.previousDir,
    exitCode,
    exported: Object.fromEntries(variables.filter(([name]) => state.exportedVars.has(name))),
    defined: [...state.functions.keys(), ...aliases],
    hasOptions: Object.values(state.options).includes(true) || (state.fileDescriptors?.size ?? 0) > 0,
    state: Object.fromEntries(Object.entries(state).filter(([key]) => !OF_ONE_LINE.includes(key))),
  };
}

/** A child shell is given only exported variables, and hands them on to its own children. */
export function exportAll(state: InterpreterState): void {
  const names = [...state.env.keys()].filter((name) => /^(?!IFS$|OPTIND$)[A-Za-z_]\w*$/.test(name));
  state.exportedVars = new Set(names);
}
