import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { buildPackage, ROOT } from './package.ts';

// Builds the package into dist/, or into the directory that is named.

const named = process.argv[2];
const outDir = resolve(named ?? `${ROOT}/dist`);
if (named === undefined) fs.rmSync(outDir, { recursive: true, force: true });
await buildPackage(outDir);
