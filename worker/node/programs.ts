import type { Terminal } from '../commandline/cli.ts';
import type { Programs } from '../repository/invocation.ts';

/** Starts real processes. With `ownsStreams`, they may use this process's own; else `terminal` gets their output. */
export function systemPrograms(terminal: Pick<Terminal, 'write'>, ownsStreams: boolean): Programs {
  return {
    run(program, args, { cwd, env, shell, stdin, output, errors }) {
      // Few commands start a program, and loading these would slow the start of all.
      const { spawnSync } = process.getBuiltinModule('child_process');
      const { constants } = process.getBuiltinModule('os');
      // A script with no `#!` line is a shell script to git, and the shell sees to that.
      const line = shell ? `${program}${args.length > 0 ? ' "$@"' : ''}` : 'exec "$0" "$@"';
      const script = errors === 'with-output' ? `exec 2>&1; ${line}` : line;
      const ownsErrors = ownsStreams && errors !== 'capture';
      const idleInput = ownsStreams && output === 'terminal' ? 'inherit' : 'ignore';
      const result = spawnSync('/bin/sh', ['-c', script, program, ...args], {
        cwd,
        env,
        input: stdin,
        maxBuffer: Infinity,
        stdio: [stdin ? 'pipe' : idleInput, stdoutFor(output, ownsStreams), ownsErrors ? 'inherit' : 'pipe'],
      });
      const [, stdout, stderr] = result.output ?? [];
      if (stdout && output !== 'capture') terminal.write(output === 'terminal' ? 'stdout' : 'stderr', stdout);
      if (stderr && errors !== 'capture') terminal.write('stderr', stderr);
      const exitCode = result.status ?? (result.signal ? 128 + constants.signals[result.signal] : 127);
      return { exitCode, stdout: stdout ?? new Uint8Array(), stderr: stderr ?? new Uint8Array() };
    },
  };
}

const STDERR = 2;

/** Where a program's output goes. It is read through a pipe unless it can go straight to one of our own streams. */
function stdoutFor(output: string | undefined, ownsStreams: boolean): 'pipe' | 'inherit' | typeof STDERR {
  if (!ownsStreams || output === 'capture') return 'pipe';
  return output === 'terminal' ? 'inherit' : STDERR;
}
