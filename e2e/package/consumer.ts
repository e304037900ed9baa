import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import type { Fixtures } from '@playwright/test';
import { ROOT } from '../../scripts/build/package.ts';
import { test as base } from '../browser/harness.ts';
import { GitServer } from '../git-server.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';

const NOT_SOURCE = ['.cache', '.git', 'dist', 'node_modules', 'site', 'test-results'];

/** Runs a program that must succeed, and gives what it printed. */
export async function run(cwd: string, program: string, ...args: string[]) {
  // What `npm test` tells its children of this project would mislead an npm that runs in another.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(cache|registry|userconfig))/.test(name)),
  );
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Copies the project as a fresh clone would have it. */
export function copySource(to: string) {
  for (const name of fs.readdirSync(ROOT).filter((it) => !NOT_SOURCE.includes(it))) {
    fs.cpSync(`${ROOT}/${name}`, `${to}/${name}`, { recursive: true });
  }
}

/** Packs a copy of the project in a directory, and gives the tarball's path. */
export async function pack(directory: string) {
  const source = `${directory}/source`;
  copySource(source);
  fs.symlinkSync(`${ROOT}/node_modules`, `${source}/node_modules`);
  // Packing builds again, unless it finds a whole build of the same sources.
  const built = process.env.SWITCHYARD_BUILD ?? '';
  if (fs.existsSync(`${built}/.sources`)) fs.cpSync(built, `${source}/dist`, { recursive: true });
  const name = (await run(source, 'npm', 'pack', '--silent')).trim().split('\n').at(-1);
  return `${source}/${name}`;
}

/** Makes a new project that depends on the package and on nothing else. */
export async function installInto(project: string, spec: string) {
  fs.mkdirSync(project);
  fs.writeFileSync(`${project}/package.json`, '{ "private": true, "type": "module" }');
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec);
}

/** Clones and switches with the bin that npm linked, and gives the first line of the file that differs. */
export async function useBin(project: string, remote: string) {
  const bin = `${project}/node_modules/.bin/switchyard`;
  await run(project, bin, 'clone', '--quiet', remote, 'cloned');
  await run(`${project}/cloned`, bin, 'switch', 'topic');
  return sh(`${project}/cloned`, 'git fsck --strict; git status --porcelain; head -1 README.md');
}

export interface Consumer {
  /** A directory outside the checkout, for all that these tests make. */
  outside: string;
  tarball: string;
  /** A project that has installed the tarball. */
  project: string;
  /** The address of a repository whose `main` and `topic` differ in the first line of README.md. */
  remote: string;
}

export const packageFixtures: Fixtures<object, Consumer> = {
  outside: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const directory = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/switchyard-package-`));
      await use(directory);
      fs.rmSync(directory, { recursive: true });
    },
    { scope: 'worker' },
  ],
  tarball: [async ({ outside }, use) => use(await pack(outside)), { scope: 'worker', timeout: 600_000 }],
  project: [
    async ({ outside, tarball }, use) => {
      await installInto(`${outside}/project`, tarball);
      await use(`${outside}/project`);
    },
    { scope: 'worker' },
  ],
  remote: [
    // eslint-disable-next-line no-empty-pattern -- As above.
    async ({}, use) => {
      const root = temporaryDirectory();
      sh(
        root,
        `git init -q work; cd work
        put README.md main 2 3 4 5; put src/app.js 'export {};'; save one
        git switch -qc topic; put README.md topic 2 3 4 5; save two
        git switch -q main; git clone -q --bare . ../app.git`,
      );
      const server = await GitServer.start(root);
      await use(`${server.url}/app.git`);
      await server.close();
    },
    { scope: 'worker' },
  ],
};

export const test = base.extend<object, Consumer>(packageFixtures);
