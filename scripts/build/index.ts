import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { buildPackage } from './package.ts';
import { hashSources, ROOT } from './sources.ts';

// Builds the package into dist/, or into the directory that is named. With `--if-changed`, a dist/ that was
// built from the same sources is kept: npm runs `prepare` twice for one install from a git URL.

const SOURCES = [
  'web',
  'worker',
  'scripts',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'vite.config.ts',
];
const DIST = `${ROOT}/dist`;
const STAMP = `${DIST}/.sources`;

async function buildDist(ifChanged: boolean): Promise<void> {
  const sources = hashSources(SOURCES);
  if (ifChanged && fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === sources) return;
  fs.rmSync(DIST, { recursive: true, force: true });
  await buildPackage(DIST);
  fs.writeFileSync(STAMP, sources);
}

const [word] = process.argv.slice(2);
if (word === undefined || word === '--if-changed') await buildDist(word !== undefined);
else await buildPackage(resolve(word));
