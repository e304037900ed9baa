import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { pack, run } from '../package/consumer.ts';

const TOOLS = {
  esbuild: '0.28.2',
  jest: '30.5.2',
  'jest-environment-jsdom': '30.5.2',
  next: '16.5.3',
  react: '19.3.1',
  'react-dom': '19.3.1',
  vite: '7.3.8',
  vitest: '4.1.12',
};

/**
 * Makes a workspace outside the checkout, with the hosts' tools and the packed tarball hoisted to its top. It is
 * removed afterwards, unless `SWITCHYARD_HOSTS` names a directory for it, which saves the next run the installing.
 */
export default async function setUp() {
  const scratch = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/switchyard-hosts-`));
  const workspace = (process.env.SWITCHYARD_HOSTS ??= `${scratch}/workspace`);
  fs.mkdirSync(workspace, { recursive: true });
  fs.rmSync(`${workspace}/apps`, { recursive: true, force: true });
  const dependencies = { ...TOOLS, switchyard: `file:${await pack(scratch)}` };
  const manifest = { private: true, type: 'module', workspaces: ['apps/*'], dependencies };
  fs.writeFileSync(`${workspace}/package.json`, JSON.stringify(manifest));
  await run(workspace, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts');
  return () => fs.rmSync(scratch, { recursive: true });
}
