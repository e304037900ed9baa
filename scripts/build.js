import { installPackages, runTypeScript } from './setup.js';

installPackages();
runTypeScript('scripts/build/index.ts', process.argv.slice(2));
