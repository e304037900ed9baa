import { installPackages, ROOT } from './setup.js';

installPackages();
const { build, preview } = await import('vite');
process.chdir(ROOT);
const config = { configFile: 'vite.app.config.ts', logLevel: 'warn' };
await build(config);
const port = Number(process.env.PORT ?? 4173);
const server = await preview({ ...config, preview: { host: 'localhost', port } });
console.log(`Switchyard is at ${server.resolvedUrls.local[0]}`);
