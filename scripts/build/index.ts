import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { buildPackage, ROOT } from './package.ts';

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

function hashSources(): string {
  const hash = createHash('sha256').update(process.version);
  const add = (path: string): void => {
    if (fs.statSync(`${ROOT}/${path}`).isFile()) hash.update(path).update(fs.readFileSync(`${ROOT}/${path}`));
    else for (const name of fs.readdirSync(`${ROOT}/${path}`).sort()) add(`${path}/${name}`);
  };
  SOURCES.filter((path) => fs.existsSync(`${ROOT}/${path}`)).forEach(add);
  return hash.digest('hex');
}

async function buildDist(ifChanged: boolean): Promise<void> {
  const sources = hashSources();
  if (ifChanged && fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === sources) return;
  fs.rmSync(DIST, { recursive: true, force: true });
  await buildPackage(DIST);
  fs.writeFileSync(STAMP, sources);
}

const [word] = process.argv.slice(2);
if (word === undefined || word === '--if-changed') await buildDist(word !== undefined);
else await buildPackage(resolve(word));
