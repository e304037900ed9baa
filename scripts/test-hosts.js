import { installBrowsers } from './browsers.js';
import { installPackages, ROOT, run } from './setup.js';

installPackages();
installBrowsers();
process.env.SWITCHYARD_BUILD = `${ROOT}/dist`;
const args = ['playwright', 'test', '--config=e2e/hosts/playwright.config.ts', ...process.argv.slice(2)];
process.exitCode = run('node', ['scripts/build.js', '--if-changed']) && run('npx', args) ? 0 : 1;
