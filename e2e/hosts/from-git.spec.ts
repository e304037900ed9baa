import { expect } from '../browser/harness.ts';
import { sh } from '../oracle/native.ts';
import { copySource, installInto, test, useBin } from '../package/consumer.ts';
import { makeJourney } from '../package/journey.ts';

test('an install from a git URL runs the bin and the library', async ({ outside, remote, site, openTab }) => {
  test.setTimeout(900_000);
  const source = `${outside}/repository`;
  const project = `${outside}/from-git`;
  copySource(source);
  sh(source, 'git init -q; save release');
  await installInto(project, `git+file://${source}`);
  expect(await useBin(project, remote)).toBe('topic\n');
  site.mount('/switchyard/', `${project}/node_modules/switchyard/dist`);
  await makeJourney(await openTab(), remote);
});
