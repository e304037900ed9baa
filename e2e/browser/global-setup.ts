import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { buildEngine, buildLibrary, buildPlayground } from '../../scripts/build/package.ts';

/** Builds the library into a directory of this run's own, unless `SWITCHYARD_BUILD` names a finished build. */
export default async function setUp() {
  if (process.env.SWITCHYARD_BUILD) return undefined;
  const directory = fs.mkdtempSync(`${tmpdir()}/switchyard-build-`);
  await buildLibrary(directory);
  await buildEngine(directory);
  await buildPlayground(directory);
  process.env.SWITCHYARD_BUILD = directory;
  return () => fs.rmSync(directory, { recursive: true });
}
