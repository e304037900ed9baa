// Runs every check, whether or not an earlier one failed, and ends with the count of all.
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { installBrowsers } from './browsers.js';
import { installPackages, readJson, ROOT } from './setup.js';

const STATIC_CHECKS = {
  format: ['prettier', '--check', '--log-level=warn', '.'],
  lint: ['eslint', '--max-warnings=0', '.'],
  types: ['tsc', '-p', '.'],
  api: ['tsx', 'scripts/api/index.ts', '--check'],
};
const BACKGROUND_PRIORITY = 5;

const total = { passed: 0, failed: 0, skipped: 0 };
const failures = [];
const reports = `${ROOT}/.cache/reports-${process.pid}`;

/** A step that fails with no failed test to show for it still counts as one failure. */
function count(name, succeeded, { passed = 0, failed = 0, skipped = 0 }) {
  total.passed += passed;
  total.failed += succeeded ? failed : Math.max(failed, 1);
  total.skipped += skipped;
  if (!succeeded || failed > 0) failures.push(name);
}

/** Runs a tool, and tells whether it succeeded. With a `log` to write to, it runs in the background. */
function npx(args, { env = {}, log } = {}) {
  const child = spawn('npx', args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: log === undefined ? 'inherit' : ['ignore', log, log],
    shell: process.platform === 'win32',
  });
  if (log !== undefined && getPriority() < BACKGROUND_PRIORITY) setPriority(child.pid, BACKGROUND_PRIORITY);
  return new Promise((resolve) => child.on('close', (code) => resolve(code === 0)));
}

async function staticCheck([name, args]) {
  const succeeded = await npx(args);
  console.log(`${name}: ${succeeded ? 'ok' : 'FAILED'}`);
  count(name, succeeded, {});
}

/** Builds the package once, for all the tests that run it, pack it or start its bin. */
async function build() {
  const succeeded = await npx(['tsx', 'scripts/build/index.ts', '--if-changed']);
  count('build', succeeded, {});
  if (succeeded) process.env.SWITCHYARD_BUILD = `${ROOT}/dist`;
}

/** Gives what they printed. */
async function unitTests() {
  const file = `${reports}/unit.json`;
  const output = `${reports}/unit.log`;
  const args = ['vitest', 'run', '--reporter=dot', '--reporter=json', `--outputFile.json=${file}`];
  const succeeded = await npx(args, { log: fs.openSync(output, 'w') });
  const { numPassedTests: passed, numFailedTests: failed, numPendingTests: skipped } = readJson(file) ?? {};
  count('unit tests', succeeded, { passed, failed, skipped });
  return fs.readFileSync(output, 'utf8');
}

async function browserTests() {
  const file = `${reports}/browser.json`;
  const succeeded = await npx(['playwright', 'test', '--reporter=list,json'], {
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: file },
  });
  const { expected: passed, unexpected: failed, skipped } = readJson(file)?.stats ?? {};
  count('browser tests', succeeded, { passed, failed, skipped });
  console.log('Waiting for the unit tests...');
}

installPackages();
installBrowsers();
fs.mkdirSync(reports, { recursive: true });
await Promise.all([build(), ...Object.entries(STATIC_CHECKS).map(staticCheck)]);
// The browser tests wait much, and the unit tests take up the time that they leave.
const [unitOutput] = await Promise.all([unitTests(), browserTests()]);
console.log(unitOutput);
fs.rmSync(reports, { recursive: true });

if (failures.length > 0) console.log(`\nFailed: ${failures.join(', ')}`);
console.log(
  `\n${total.passed} passed, ${total.failed} failed${total.skipped ? `, ${total.skipped} skipped` : ''}`,
);
process.exitCode = failures.length > 0 ? 1 : 0;
