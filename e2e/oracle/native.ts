import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { decodeText } from '../../worker/primitives/text.ts';
import { Launcher } from './launcher.ts';

const ADVICE =
  `addEmbeddedRepo addEmptyPathspec addIgnoredFile ambiguousFetchRefspec checkoutAmbiguousRemoteBranchName
  commitBeforeMerge detachedHead ignoredHook implicitIdentity objectNameWarning pushUpdateRejected resetNoRefresh
  resolveConflict rmHints sequencerInUse setUpstreamFailure skippedCherryPicks statusHints statusUoption
  submodulesNotUpdated suggestDetachingHead updateSparsePath waitingForEditor`.split(/\s+/);

/** Holds every directory that tests make, and goes when the process ends. In memory, where that is to be had. */
const scratch = fs.realpathSync(fs.mkdtempSync(join(scratchParent(), 'switchyard-')));
const removeScratch = () => fs.rmSync(scratch, { recursive: true, force: true });
process.once('exit', removeScratch);
process.once('SIGTERM', () => process.exit(0));

export function scratchParent() {
  // Hooks must be able to run from it.
  const mounts = fs.existsSync('/proc/mounts') ? fs.readFileSync('/proc/mounts', 'utf8') : '';
  const roomy = () => fs.statfsSync('/dev/shm').bavail * fs.statfsSync('/dev/shm').bsize > 2 ** 30;
  return /^\S+ \/dev\/shm tmpfs (?!.*noexec)/m.test(mounts) && roomy() ? '/dev/shm' : tmpdir();
}

export function temporaryDirectory() {
  return fs.mkdtempSync(join(scratch, 'case-'));
}

fs.mkdirSync(`${scratch}/home`);
fs.mkdirSync(`${scratch}/template/info`, { recursive: true });
fs.mkdirSync(`${scratch}/template/hooks`);
fs.writeFileSync(
  `${scratch}/home/.gitconfig`,
  `[init]\ndefaultBranch = main\n[protocol "file"]\nallow = always\n[gc]\nauto = 0\n[maintenance]\nauto = false\n` +
    `[advice]\n${ADVICE.map((key) => `${key} = false\n`).join('')}`,
);

/** The same for git and the engine: fixed identity and time, no advice, and nothing of this machine's. */
export const ENV: Record<string, string | undefined> = {
  PATH: process.env.PATH,
  HOME: `${scratch}/home`,
  LC_ALL: 'C',
  TZ: 'UTC',
  TERM: 'dumb',
  EDITOR: ':',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_TEMPLATE_DIR: `${scratch}/template`,
  GIT_CEILING_DIRECTORIES: scratch,
  GIT_TERMINAL_PROMPT: '0',
  GIT_AUTHOR_NAME: 'Author',
  GIT_AUTHOR_EMAIL: 'author@example.com',
  GIT_AUTHOR_DATE: '1700000000 +0100',
  GIT_COMMITTER_NAME: 'Committer',
  GIT_COMMITTER_EMAIL: 'committer@example.com',
  GIT_COMMITTER_DATE: '1700090000 -0500',
};

/**
 * What a set-up script can call. `put <path> [<line>...]` writes a file. `save <message>` commits all changes,
 * a minute after the last. `commit <name> [<path>...]` first puts the name into each path, or `<name>.txt`.
 */
const SHELL_FUNCTIONS = `
put() { _p=$1; shift; case $_p in */*) mkdir -p "\${_p%/*}";; esac; if [ $# -gt 0 ]; then printf '%s\\n' "$@"; fi >"$_p"; }
tick() { _t=$((\${_t:-1700000000} + 60)); export GIT_AUTHOR_DATE="$_t +0100" GIT_COMMITTER_DATE="$_t -0500"; }
save() { tick; git add -A; git commit -q --allow-empty -m "$1"; }
commit() { _n=$1; shift; [ $# -gt 0 ] || set -- "$_n.txt"; for _f; do put "$_f" "$_n"; done; save "$_n"; }
`;

export interface Output {
  exitCode: number;
  stdout: string;
  stderr: string;
}

export interface NativeOptions {
  env?: typeof ENV;
  stdin?: string | Uint8Array;
}

let launcher: Launcher | undefined;

function spawn(program: string, args: string[], cwd: string, { env, stdin }: NativeOptions): Output {
  launcher ??= new Launcher(scratch);
  const result = launcher.run(program, args, {
    cwd: resolve(cwd),
    env: { ...ENV, ...env },
    input: stdin ?? '',
    maxBuffer: 2 ** 30,
  });
  if (result.error && !result.stdout) throw result.error;
  return {
    exitCode: result.status ?? -1,
    stdout: decodeText(result.stdout),
    stderr: decodeText(result.stderr),
  };
}

/** Runs native git. */
export function runGit(cwd: string, argv: string[], options: NativeOptions = {}) {
  return spawn('git', argv, cwd, options);
}

/** Runs a shell script that must succeed, and gives what it printed. */
export function sh(cwd: string, script: string, options: NativeOptions = {}) {
  const { exitCode, stdout, stderr } = spawn('sh', ['-ec', SHELL_FUNCTIONS + script], cwd, options);
  if (exitCode !== 0) throw new Error(`this script failed with ${exitCode}:\n${script}\n${stdout}${stderr}`);
  return stdout;
}
