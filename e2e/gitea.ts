import { execFile, execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ENV, scratchParent } from './oracle/native.ts';

const INSTALLED = join(import.meta.dirname, '../.cache/gitea');
const PASSWORD = 'only-for-tests';
const START_TIMEOUT_MS = 90_000;
/** Gitea must not run as root, so root starts it as `nobody`. */
const ACCOUNT = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** The program that `GITEA` names, or the one on PATH, or else one from conda-forge, kept in `.cache`. */
export function findGitea() {
  if (process.env.GITEA) return process.env.GITEA;
  const directories = [...(process.env.PATH ?? '').split(delimiter), `${INSTALLED}/bin`];
  const found = directories.map((directory) => join(directory, 'gitea')).find((path) => fs.existsSync(path));
  if (found !== undefined) return found;
  const args = ['create', '-y', '-q', '-p', INSTALLED, '--override-channels', '-c', 'conda-forge', 'gitea'];
  if (spawnSync('micromamba', args, { stdio: 'inherit' }).status === 0) return `${INSTALLED}/bin/gitea`;
  throw new Error('Gitea is needed: put `gitea` on PATH, name it in GITEA, or install micromamba.');
}

/** It listens on loopback alone, and asks nothing of any other host. */
function settings(root: string, port: number) {
  return `
RUN_MODE = prod
WORK_PATH = ${root}

[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
DOMAIN = 127.0.0.1
ROOT_URL = http://127.0.0.1:${port}/
OFFLINE_MODE = true
DISABLE_SSH = true
LFS_START_SERVER = true

[database]
DB_TYPE = sqlite3
PATH = ${root}/gitea.db

[security]
INSTALL_LOCK = true

[repository]
ROOT = ${root}/repositories
ENABLE_PUSH_CREATE_USER = true
ACCESS_CONTROL_ALLOW_ORIGIN = *

[cron.update_checker]
ENABLED = false

[picture]
DISABLE_GRAVATAR = true

[migrations]
ALLOWED_DOMAINS = 127.0.0.1

[actions]
ENABLED = false

[log]
LEVEL = Warn
`;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A fresh Gitea with one user. It is a process of its own, so native git may be run against it with `sh`. */
export class Gitea {
  readonly user = 'tester';
  /** It may read and write all of the user's repositories. */
  token = '';
  /** The origin, with no final slash. */
  url = '';
  private readonly root = fs.mkdtempSync(join(scratchParent(), 'switchyard-gitea-'));
  private readonly program = findGitea();
  private readonly env = { PATH: ENV.PATH, HOME: this.root, USER: 'git', GITEA_WORK_DIR: this.root };
  private server: ChildProcess | undefined;

  static async start() {
    const gitea = new Gitea();
    try {
      await gitea.launch();
    } catch (error) {
      await gitea.close();
      throw error;
    }
    return gitea;
  }

  /** Makes an empty repository, and gives its URL. */
  async createRepository(name: string, { isPrivate = true } = {}) {
    await this.api('POST', 'user/repos', { name, private: isPrivate, default_branch: 'main' });
    return `${this.url}/${this.user}/${name}.git`;
  }

  /** A URL with the user and the token in it, for native git. */
  withLogin(url: string) {
    return url.replace('//', `//${this.user}:${this.token}@`);
  }

  /** Runs git in a repository's own directory, for a set-up that would take long through Gitea's hooks. */
  runInRepository(name: string, argv: string[], input = '') {
    const cwd = `${this.root}/repositories/${this.user}/${name}.git`;
    return execFileSync('git', argv, { cwd, env: this.env, input, encoding: 'utf8', ...ACCOUNT });
  }

  async createToken(name: string, scopes: string[]): Promise<string> {
    return (await this.api('POST', `users/${this.user}/tokens`, { name, scopes })).sha1;
  }

  /** Calls Gitea's own API as the user. */
  async api(method: string, path: string, body?: object) {
    const response = await fetch(`${this.url}/api/v1/${path}`, {
      method,
      headers: {
        authorization: `Basic ${btoa(`${this.user}:${PASSWORD}`)}`,
        'content-type': 'application/json',
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`Gitea answered ${method} ${path} with ${response.status}: ${text}`);
    return text === '' ? undefined : JSON.parse(text);
  }

  async close() {
    const { server } = this;
    if (server?.kill('SIGKILL')) await once(server, 'exit');
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }

  private async launch() {
    const port = await freePort();
    const config = `${this.root}/app.ini`;
    this.url = `http://127.0.0.1:${port}`;
    fs.writeFileSync(config, settings(this.root, port));
    if (ACCOUNT) for (const path of [this.root, config]) fs.chownSync(path, ACCOUNT.uid, ACCOUNT.gid);

    const options = { env: this.env, cwd: this.root, ...ACCOUNT };
    const run = (...args: string[]) =>
      promisify(execFile)(this.program, ['--config', config, ...args], options);
    await run('migrate');
    const account = [`--username=${this.user}`, `--password=${PASSWORD}`, '--email=tester@example.com'];
    await run('admin', 'user', 'create', ...account, '--must-change-password=false');

    const log = `${this.root}/web.log`;
    const output = fs.openSync(log, 'w');
    const server = spawn(this.program, ['--config', config, 'web'], {
      ...options,
      stdio: ['ignore', output, output],
    });
    this.server = server;
    process.once('exit', () => server.kill('SIGKILL'));
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await this.isUp())) {
      if (server.exitCode !== null || Date.now() > deadline) {
        throw new Error(`Gitea did not start:\n${fs.readFileSync(log, 'utf8')}`);
      }
      await sleep(100);
    }
    this.token = await this.createToken('all', ['write:repository']);
  }

  private isUp() {
    return fetch(`${this.url}/api/healthz`).then(
      ({ ok }) => ok,
      () => false,
    );
  }
}
