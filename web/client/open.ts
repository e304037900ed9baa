import type { Repo } from '../../worker/engine/calls/repo.ts';
import type { EngineSettings, Line } from '../../worker/engine/protocol.ts';
import type { Setting } from '../../worker/repository/invocation.ts';
import { gitCommands, repoCommands } from './commands.ts';
import { closed, Connection, type Caller } from './connection.ts';
import { GitError } from './error.ts';
import { FsQueue } from './fs-queue.ts';
import { createFileSystem } from './fs.ts';
import type { Git } from './git.ts';
import { Link } from './link.ts';
import { locate, locateRest } from './locations.ts';
import { checkOptions, checkWords, splitOptions } from './option-check.ts';
import type { OpenOptions, RunOptions, StoreOptions } from './options.ts';
import { isNode } from './thread.ts';

const DEFAULT_NAME = 'default';

/** Starts a worker and opens a store, which is made if it is new. */
export async function openGit(options: OpenOptions = {}): Promise<Git> {
  const checked = checkOptions('openGit', options);
  const settings: EngineSettings = {
    name: checked.name ?? DEFAULT_NAME,
    storage: checked.storage ?? (isNode() ? 'memory' : 'indexeddb'),
    wasmUrl: locate('wasm', checked.wasmUrl).href,
    restUrl: locateRest(checked.workerUrl).href,
    defaults: defaultsFrom(checked),
    network: checked.network ?? true,
  };
  const connection = new Connection(locate('worker', checked.workerUrl), settings);
  await connection.open();
  return gitOn(connection, settings, checked);
}

/** Deletes a store in IndexedDB for good, undo history included. Instances that have it open are told. */
export async function deleteStore(options: StoreOptions & { readonly name: string }): Promise<void> {
  const { name, workerUrl } = checkOptions('deleteStore', options);
  const ignore = (): Promise<void> => Promise.resolve();
  const link = await Link.start(
    locate('worker', workerUrl),
    { notify: ignore, ask: ignore, changed: ignore },
    ignore,
  );
  await link.request((engine) => engine.deleteStore(name)).finally(() => link.end(closed()));
}

function gitOn(connection: Connection, { name, storage }: EngineSettings, shared: OpenOptions): Git {
  const queue = new FsQueue((calls) => connection.request((engine) => engine.callFs(calls)));

  /** An `fs` call takes one tick to reach the queue, and what is called after it must not overtake it. */
  async function inTurn<T>(start: () => Promise<T>): Promise<T> {
    await undefined;
    void queue.flush();
    return start();
  }

  const command: Connection['command'] = (own, request) => {
    const { onAuth, onEdit, onWarning, corsProxy } = shared;
    const merged = { env: { ...shared.env, ...own.env }, headers: { ...shared.headers, ...own.headers } };
    return inTurn(() =>
      connection.command({ onAuth, onEdit, onWarning, corsProxy, ...own, ...merged }, request),
    );
  };

  const performer =
    (cwd: string, preview = false) =>
    async (name: string, options: object = {}): Promise<unknown> => {
      const [caller, own] = splitOptions(checkOptions(name, options));
      return command({ ...caller, cwd }, (engine, call) =>
        engine.perform(call, { name, options: own, preview }),
      );
    };
  const anywhere = gitCommands(performer('/'));

  function repo(dir: string): Repo {
    if (typeof dir !== 'string')
      throw new GitError('invalid-argument', 'repo takes a directory, as a string');
    const preview = repoCommands(performer(dir, true)) as unknown as Repo['preview'];
    return { ...repoCommands(performer(dir)), dir, preview };
  }

  return {
    ...anywhere,
    name,
    storage,
    fs: createFileSystem(queue),
    repo,
    async init(options) {
      const { workTree, gitDir } = await anywhere.init(options);
      return repo(workTree ?? gitDir);
    },
    clone: async (options) => repo((await anywhere.clone(options)).dir),
    async run(argv, options = {}) {
      const [caller, line] = lineOf('git.run', argv, options);
      return command(caller, (engine, call) => engine.run(call, line));
    },
    async preview(argv, options = {}) {
      const [caller, line] = lineOf('git.preview', argv, options);
      return command(caller, (engine, call) => engine.preview(call, line));
    },
    async complete(argv, options = {}) {
      const [caller, line] = lineOf('git.complete', argv, options);
      return command(caller, (engine, call) => engine.complete(call, line.argv));
    },
    watch(listener) {
      if (typeof listener !== 'function') throw new GitError('invalid-argument', 'watch takes a function');
      return connection.watch(listener);
    },
    usage: () => inTurn(() => connection.request((engine) => engine.usage())),
    persist: async () => storage === 'indexeddb' && ((await navigator.storage?.persist?.()) ?? false),
    close: () => inTurn(() => connection.close()),
  };
}

function lineOf(call: string, argv: readonly string[], options: RunOptions): [Caller, Line] {
  checkWords(call, argv);
  const { stdin = '', interactive = false, columns = 80, ...caller } = checkOptions(call, options);
  return [caller, { argv: [...argv], stdin, interactive, columns }];
}

function defaultsFrom({ user, config = {} }: OpenOptions): Setting[] {
  const settings = { ...config, ...(user && { 'user.name': user.name, 'user.email': user.email }) };
  return Object.entries(settings).map(([key, value]) => [key, String(value)]);
}
