import { readFileSync } from 'node:fs';
import type { Terminal } from '../commandline/cli.ts';
import { setWasmSource } from '../libgit2/wasm-source.ts';
import type { Programs } from '../repository/invocation.ts';
import { askCredentials } from './ask-credentials.ts';
import { DiskVolume } from './disk-volume.ts';
import { processArguments, processDirectory, processEnvironment } from './process-inputs.ts';
import { BROKEN_PIPE, isTerminal, ProcessTerminal } from './process-terminal.ts';
import { systemPrograms } from './programs.ts';
import { ProgressMeter, wantsProgress } from './progress-meter.ts';
import { runOnDisk } from './run-on-disk.ts';
import { ProcessSupplier } from './supplier.ts';

/** From the built bin. */
const WASM = '../lg2.wasm';
const WRITES = ['writeFile', 'appendFile', 'symlink', 'mkdir', 'rmdir', 'unlink', 'rename', 'chmod'] as const;

const interrupt = new AbortController();
const streams = new ProcessTerminal(interrupt.signal);
let caught: NodeJS.Signals | undefined;

/**
 * Until a command first writes, Ctrl-C ends the process at once. From then on it aborts the command at its
 * next wait, so that no lock file, half-switched work tree or half-made clone is left behind.
 */
function guardedVolume(): DiskVolume {
  const volume = new DiskVolume();
  const abort = (signal: NodeJS.Signals): void => {
    caught = signal;
    interrupt.abort();
  };
  for (const name of WRITES) {
    const firstWrite = (...args: unknown[]): unknown => {
      for (const other of WRITES) Reflect.deleteProperty(volume, other);
      process.once('SIGINT', abort).once('SIGTERM', abort);
      return Reflect.apply(volume[name], volume, args);
    };
    Object.assign(volume, { [name]: firstWrite });
  }
  return volume;
}

async function main(): Promise<number> {
  const argv = processArguments();
  const env = processEnvironment();
  const cwd = processDirectory();
  if (cwd === undefined) {
    streams.write('stderr', 'fatal: Unable to read current working directory: No such file or directory\n');
    return 128;
  }
  const meter = new ProgressMeter(
    (text) => streams.write('stderr', text),
    1000 * Number(env.GIT_PROGRESS_DELAY ?? 2),
  );
  const terminal: Terminal = {
    interactive: streams.interactive,
    columns: streams.columns,
    readLine: streams.readLine,
    readAll: streams.readAll,
    write(stream, data) {
      meter.finish();
      if (caught === undefined) streams.write(stream, data);
    },
  };
  const programs: Programs = {
    run(...args) {
      meter.finish();
      streams.flush();
      return systemPrograms(terminal, true).run(...args);
    },
  };
  setWasmSource(async () => readFileSync(new URL(WASM, import.meta.url)));

  const showsProgress = wantsProgress(argv, isTerminal(2));
  const exitCode = await runOnDisk(
    {
      volume: guardedVolume(),
      cwd,
      env,
      programs,
      supplier: new ProcessSupplier(programs, [process.execPath, process.argv[1] ?? '']),
      signal: interrupt.signal,
      http: {
        onAuth: (url, username) => askCredentials(programs, { cwd, env }, url, username),
        showsProgress,
        logins: new Map(),
      },
      ...(showsProgress && { progress: (progress) => meter.update(progress) }),
    },
    terminal,
    argv,
  );
  meter.finish();
  streams.flush();
  if (streams.outputError === undefined) return exitCode;
  if (streams.outputError === 'EPIPE') return BROKEN_PIPE;
  streams.write('stderr', `fatal: write failure on standard output: ${streams.outputError}\n`);
  return 128;
}

void main().then((exitCode) => {
  // A shell stops a script only if the program died of the signal itself.
  if (caught !== undefined) process.removeAllListeners(caught).kill(process.pid, caught);
  process.exit(exitCode);
});
