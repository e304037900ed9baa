// What the npm scripts need before they can run. It is plain JavaScript, as nothing is installed yet.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '..');

/** Runs a program in the project's root, with its output shown. True if it succeeds. */
export function run(program, args, env = {}) {
  const shell = process.platform === 'win32' && program !== process.execPath;
  const options = { cwd: ROOT, stdio: 'inherit', shell, env: { ...process.env, ...env } };
  return spawnSync(program, args, options).status === 0;
}

/** Runs a TypeScript file, and ends this process if that fails. */
export function runTypeScript(file, args = []) {
  if (!run(process.execPath, ['--import', 'tsx', file, ...args])) process.exit(1);
}

export function readJson(path) {
  return fs.existsSync(path) ? JSON.parse(fs.readFileSync(path, 'utf8')) : undefined;
}

/** Installs from the lockfile, unless every package is there in its pinned version. */
export function installPackages() {
  const pinned = Object.entries(readJson(`${ROOT}/package.json`).devDependencies);
  const isThere = ([name, version]) =>
    readJson(`${ROOT}/node_modules/${name}/package.json`)?.version === version;
  if (pinned.every(isThere)) return;
  console.error('Installing packages...');
  // Without --ignore-scripts, npm would run `prepare`, and so build everything.
  const flags = [
    '--ignore-scripts',
    '--include=dev',
    '--global=false',
    '--dry-run=false',
    '--no-audit',
    '--no-fund',
  ];
  if (!run('npm', ['ci', ...flags])) process.exit(1);
}
