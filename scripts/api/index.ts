import * as fs from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../build/sources.ts';
import { callReference } from './call-reference.ts';
import { faultsIn } from './faults.ts';
import { apiReport, builtTypes } from './report.ts';

// Writes the docs that are derived from the public types. With `--check`, it fails if one is out of date.
// It also fails if the library's types name one that is not exported.

const types = await builtTypes();
const derived = [
  { name: 'docs/calls.md', parser: 'markdown', text: callReference() },
  { name: 'docs/api-report.txt', parser: 'typescript', text: apiReport(types) },
];

for (const { name, parser, text } of derived) {
  const path = `${ROOT}/${name}`;
  const formatted = await format(text, { ...(await resolveConfig(path)), parser });
  if (!process.argv.includes('--check')) {
    fs.writeFileSync(path, formatted);
  } else if (fs.readFileSync(path, 'utf8') !== formatted) {
    console.error(`${name} no longer matches the public types. Run \`npm run api\`, and review the change.`);
    process.exitCode = 1;
  }
}

for (const fault of faultsIn(types.get('index.d.ts') ?? '')) {
  console.error(`${fault}.`);
  process.exitCode = 1;
}
