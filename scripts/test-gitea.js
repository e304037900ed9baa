import { installBrowsers } from './browsers.js';
import { installPackages, run } from './setup.js';

installPackages();
installBrowsers();
const args = ['playwright', 'test', '--config=e2e/gitea/playwright.config.ts', ...process.argv.slice(2)];
process.exitCode = run('npx', args) ? 0 : 1;
