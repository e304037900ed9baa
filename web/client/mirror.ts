/** The page's end of `git.mirror`. The work is the worker's, so that it is no part of the first download. */
import type { MirrorRequest, OnMirror } from '../../worker/engine/mirror-protocol.ts';
import { shielded, type Caller } from './connection.ts';
import { GitError } from './error.ts';
import { callHost, methodsOf, type HostMethods } from './mirror-fs.ts';
import type { MirrorCommands, MirrorListeners, MirrorOutcome, MirrorSettings } from './mirror-types.ts';
import { partOptions } from './option-check.ts';
import type { Route } from './route.ts';

type Started = MirrorSettings & MirrorListeners & { readonly fs?: HostMethods; readonly session: string };

export function mirrorOn(route: Route): MirrorCommands {
  const request = <T>(caller: Caller, verb: MirrorRequest['verb'], options: object): Promise<T> =>
    route.command(caller, (engine, call) =>
      engine.mirror(call, { verb, options } as MirrorRequest),
    ) as Promise<T>;
  const perform =
    <T>(verb: MirrorRequest['verb']) =>
    async (options: object = {}): Promise<T> => {
      const { caller, options: own } = partOptions(`git.mirror.${verb}`, options);
      return request(caller, verb, own);
    };

  /** Resolves once the worker runs the mirror. A worker that replaces a dead one is asked anew. */
  function run(started: Started): Promise<void> {
    const { fs, onSync, onError, ...settings } = started;
    const { dir, syncOn } = settings;
    const report = (error: GitError): void => shielded(() => onError?.(error));
    // The user may have come back from an editor or a terminal. Failures reach `onError` by themselves.
    const sync = (): void => void request({}, 'sync', { dir }).catch(() => undefined);
    const listening = new AbortController();

    return new Promise((resolve, reject) => {
      let isRunning = false;
      const onMirror: OnMirror = async (message) => {
        if (message.kind === 'fs') return Promise.all(message.calls.map((call) => callHost(fs ?? {}, call)));
        if (message.kind === 'synced') shielded(() => onSync?.(message.outcome));
        if (message.kind === 'failed') {
          report(new GitError(message.failure.code, message.failure.message, message.failure));
        }
        if (message.kind === 'running') {
          isRunning = true;
          if (syncOn?.includes('folder-change') ?? true)
            globalThis.addEventListener?.('focus', sync, listening);
          resolve();
        }
        return [];
      };
      request({ onMirror }, 'run', { ...settings, methods: fs && Object.keys(fs) })
        .finally(() => listening.abort())
        .catch((error: GitError) => {
          if (!isRunning) reject(error);
          else if (error.code === 'worker-failed')
            run(started).then(syncOn?.length === 0 ? null : sync, report);
        });
    });
  }

  return {
    async start(options) {
      const hasFs = Object(options).fs !== undefined;
      const given = hasFs ? { ...options, fs: methodsOf(Object(options).fs) } : options;
      const { caller, options: own } = partOptions('git.mirror.start', given);
      const { dir } = own as Started;
      await run({ ...(own as Started), session: String(Math.random()) });
      try {
        return await request<MirrorOutcome>(caller, 'sync', { dir });
      } catch (error) {
        await request({}, 'stop', { dir }).catch(() => undefined);
        throw error;
      }
    },
    sync: perform('sync'),
    read: perform('read'),
    resolve: perform('resolve'),
    list: perform('list'),
    stop: perform('stop'),
  };
}
