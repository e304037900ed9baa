import { installPackages, runTypeScript } from './setup.js';

installPackages();
runTypeScript('e2e/bench/main.ts', process.argv.slice(2));
