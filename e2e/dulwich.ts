import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findDulwich } from '../scripts/browsers.js';
import { ENV } from './oracle/native.ts';

/** Has dulwich's own server take a free loopback port, and print it. */
const PROGRAM = `
import sys
from wsgiref.simple_server import make_server
from dulwich.repo import Repo
from dulwich.server import DictBackend
from dulwich.web import WSGIRequestHandlerLogger, WSGIServerLogger, make_wsgi_chain

app = make_wsgi_chain(DictBackend({'/': Repo(sys.argv[1])}))
server = make_server('127.0.0.1', 0, app, WSGIServerLogger, WSGIRequestHandlerLogger)
print(server.server_port, flush=True)
server.serve_forever()
`;

/** Serves one repository with dulwich, which shares no code with git and speaks protocol 0 alone. */
export async function startDulwich(repository: string) {
  const python = findDulwich();
  if (!python)
    throw new Error(
      "dulwich is needed: install Debian's python3-dulwich, or name its Python in DULWICH_PYTHON.",
    );
  const server = spawn(python, ['-c', PROGRAM, repository], { env: ENV, stdio: ['ignore', 'pipe', 'pipe'] });
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  const ended = once(server, 'close');
  const port = await Promise.race([once(server.stdout, 'data'), ended.then(() => undefined)]);
  if (port === undefined) throw new Error(`dulwich did not start:\n${log}`);
  return {
    url: `http://127.0.0.1:${Number(port[0])}/`,
    async close() {
      server.kill();
      await ended;
    },
  };
}
