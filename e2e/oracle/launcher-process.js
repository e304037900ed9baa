// The other end of launcher.ts.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { receive, send } from './launcher-messages.js';

const requests = fs.openSync(process.argv[2], 'r');
const answers = fs.openSync(process.argv[3], 'w');
for (let request = receive(requests); request !== undefined; request = receive(requests)) {
  process.umask(request.umask);
  try {
    const { status, stdout, stderr, error } = spawnSync(request.program, request.args, request.options);
    send(answers, { status, stdout, stderr, error });
  } catch (error) {
    send(answers, { error });
  }
}
