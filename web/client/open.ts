import type { EngineSettings } from '../../worker/engine/protocol.ts';
import type { Setting } from '../../worker/repository/invocation.ts';
import { closed, Connection } from './connection.ts';
import { GitError } from './error.ts';
import type { Git } from './git.ts';
import { handleOn } from './handle.ts';
import { Link } from './link.ts';
import { locate, locateRest } from './locations.ts';
import { mirrorOn } from './mirror.ts';
import { checkOptions } from './option-check.ts';
import type { OpenOptions, StoreOptions } from './options.ts';
import { callbacksIn, callProgram } from './program-calls.ts';
import { Route } from './route.ts';
import { isNode, starterFor } from './thread.ts';

const DEFAULT_NAME = 'default';

/** Starts a worker and opens a store, which is made if it is new. */
export async function openGit(options: OpenOptions = {}): Promise<Git> {
  const checked = checkOptions('openGit', options);
  const programs = new Map(callbacksIn(checked.programs ?? {}));
  const storage = checked.storage ?? (isNode() ? 'memory' : 'indexeddb');
  if (storage === 'disk' && !isNode()) throw new GitError('unsupported', "storage 'disk' needs Node");
  // A bundler that sees a bare `process` adds a polyfill.
  const inherited =
    storage === 'disk' ? { cwd: globalThis.process.cwd(), env: { ...globalThis.process.env } } : undefined;
  const starter = await starterFor(checked);
  const settings: EngineSettings = {
    name: checked.name ?? DEFAULT_NAME,
    storage,
    inherited,
    wasmUrl: (await locate('wasm', checked.wasmUrl)).href,
    restUrl: checked.engine ? '' : (await locateRest(checked.workerUrl)).href,
    defaults: defaultsFrom(checked),
    network: checked.network ?? true,
    programs: [...programs.keys()],
  };
  const connection = new Connection(starter, settings);
  await connection.open();
  const route: Route = new Route(connection, {
    ...checked,
    callProgram: (request, caller) => callProgram(route, programs.get(request.name), request, caller),
  });
  return gitOn(connection, settings, route);
}

/** Deletes a store in IndexedDB for good, undo history included. Instances that have it open are told. */
export async function deleteStore(options: StoreOptions & { readonly name: string }): Promise<void> {
  const { name, ...worker } = checkOptions('deleteStore', options);
  const ignore = (): Promise<void> => Promise.resolve();
  const link = await Link.start(
    await starterFor(worker),
    { notify: ignore, ask: ignore, changed: ignore },
    ignore,
  );
  await link.request((engine) => engine.deleteStore(name)).finally(() => link.end(closed()));
}

function gitOn(connection: Connection, { name, storage }: EngineSettings, route: Route): Git {
  return {
    ...handleOn(route),
    name,
    storage,
    mirror: mirrorOn(route),
    watch(listener) {
      if (typeof listener !== 'function') throw new GitError('invalid-argument', 'watch takes a function');
      if (storage === 'disk') throw new GitError('unsupported', 'a disk cannot be watched');
      return connection.watch(listener);
    },
    usage: () => route.request((engine) => engine.usage()),
    persist: async () => storage === 'indexeddb' && ((await navigator.storage?.persist?.()) ?? false),
    close: () => route.inTurn(() => connection.close()),
  };
}

function defaultsFrom({ user, config = {} }: OpenOptions): Setting[] {
  const settings = { ...config, ...(user && { 'user.name': user.name, 'user.email': user.email }) };
  return Object.entries(settings).map(([key, value]) => [key, String(value)]);
}
