// Runs every check, whether or not an earlier one failed, and ends with the count of all.
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { installBrowsers } from './browsers.js';
import { installPackages, readJson, ROOT, run } from './setup.js';

const STATIC_CHECKS = {
  format: ['prettier', '--check', '--log-level=warn', '.'],
  lint: ['eslint', '--max-warnings=0', '.'],
  types: ['tsc', '-p', '.'],
  api: ['tsx', 'scripts/api/index.ts', '--check'],
};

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

async function staticCheck([name, args]) {
  const child = spawn('npx', args, { cwd: ROOT, stdio: 'inherit', shell: process.platform === 'win32' });
  const succeeded = await new Promise((resolve) => child.on('close', (code) => resolve(code === 0)));
  console.log(`${name}: ${succeeded ? 'ok' : 'FAILED'}`);
  count(name, succeeded, {});
}

function unitTests() {
  const file = `${reports}/unit.json`;
  const succeeded = run('npx', [
    'vitest',
    'run',
    '--reporter=dot',
    '--reporter=json',
    `--outputFile.json=${file}`,
  ]);
  const { numPassedTests: passed, numFailedTests: failed, numPendingTests: skipped } = readJson(file) ?? {};
  count('unit tests', succeeded, { passed, failed, skipped });
}

function browserTests() {
  const file = `${reports}/browser.json`;
  const succeeded = run('npx', ['playwright', 'test', '--reporter=list,json'], {
    PLAYWRIGHT_JSON_OUTPUT_FILE: file,
  });
  const { expected: passed, unexpected: failed, skipped } = readJson(file)?.stats ?? {};
  count('browser tests', succeeded, { passed, failed, skipped });
}

installPackages();
installBrowsers();
fs.mkdirSync(reports, { recursive: true });
await Promise.all(Object.entries(STATIC_CHECKS).map(staticCheck));
unitTests();
browserTests();
fs.rmSync(reports, { recursive: true });

if (failures.length > 0) console.log(`\nFailed: ${failures.join(', ')}`);
console.log(
  `\n${total.passed} passed, ${total.failed} failed${total.skipped ? `, ${total.skipped} skipped` : ''}`,
);
process.exitCode = failures.length > 0 ? 1 : 0;
