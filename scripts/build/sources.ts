import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** A hash of the files at and below some paths of the project, tests aside. */
export function hashSources(paths: readonly string[]): string {
  const hash = createHash('sha256');
  const add = (path: string): void => {
    if (fs.statSync(`${ROOT}/${path}`).isDirectory()) {
      for (const name of fs.readdirSync(`${ROOT}/${path}`).sort()) add(`${path}/${name}`);
    } else if (!path.endsWith('.test.ts')) {
      hash.update(path).update(fs.readFileSync(`${ROOT}/${path}`));
    }
  };
  paths.filter((path) => fs.existsSync(`${ROOT}/${path}`)).forEach(add);
  return hash.digest('hex');
}

/** Writes a file so that a build or a test that runs at the same time never reads half of it. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(`${path}.${process.pid}`, content);
  fs.renameSync(`${path}.${process.pid}`, path);
}
