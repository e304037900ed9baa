import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { run } from '../package/consumer.ts';

/** What install-tools.ts has made. */
export const WORKSPACE = process.env.SWITCHYARD_HOSTS ?? '';
export const DIST = `${WORKSPACE}/node_modules/switchyard/dist`;

/** Makes a package in the workspace, and gives its directory. */
export function writePackage(name: string, files: Record<string, string>) {
  const app = `${WORKSPACE}/apps/${name}`;
  const manifest = JSON.stringify({ name: `${name}-app`, private: true });
  for (const [path, text] of Object.entries({ 'package.json': manifest, ...files })) {
    fs.mkdirSync(dirname(`${app}/${path}`), { recursive: true });
    fs.writeFileSync(`${app}/${path}`, text);
  }
  return app;
}

export function runTool(app: string, tool: string, ...args: string[]) {
  return run(app, `${WORKSPACE}/node_modules/.bin/${tool}`, ...args);
}

/** Bundles `main.js` as a classic script, and gives that. */
export function classicScript(app: string) {
  return runTool(app, 'esbuild', 'main.js', '--bundle', '--format=iife');
}
