import type { Remote } from 'comlink';
import type { Engine } from '../../worker/engine/engine.ts';
import type { OnMirror } from '../../worker/engine/mirror-protocol.ts';
import type {
  CallSettings,
  Change,
  EditorFailure,
  EngineSettings,
  Host,
  Notice,
  ProgramRequest,
  Reply,
} from '../../worker/engine/protocol.ts';
import { GitError } from './error.ts';
import { Link, type Request } from './link.ts';
import { networkCallbacks, type NetworkCallbacks } from './network-callbacks.ts';
import type { NetworkCallOptions } from './options.ts';
import type { RunOptions } from './run-options.ts';
import { PageLifecycle } from './page-lifecycle.ts';
import type { Starter } from './thread.ts';

/** What any call may come with, beside its command's own options. */
export type Caller = NetworkCallOptions &
  Pick<RunOptions, 'cwd' | 'env' | 'onInput' | 'onOutput'> & {
    readonly onMatches?: (files: readonly unknown[]) => void;
    readonly onMirror?: OnMirror;
    readonly onProgram?: ((request: ProgramRequest) => unknown) | undefined;
  };

/** A caller's functions, as the worker calls them. */
type Callbacks = Omit<Caller, keyof NetworkCallbacks> & Partial<NetworkCallbacks>;

export type CommandRequest<T> = (engine: Remote<Engine>, settings: CallSettings) => Promise<Reply<T>>;

const CALLBACKS = [
  'fetch',
  'onAuth',
  'onAuthResult',
  'onEdit',
  'onInput',
  'onMatches',
  'onMirror',
  'onOutput',
  'onProgram',
  'onProgress',
  'onWarning',
] as const;

/** The page's end of an open store. It routes the worker's words to callers, and replaces a dead worker. */
export class Connection {
  private link: Promise<Link> | undefined;
  private closing: Promise<void> | undefined;
  /** The link, from the moment when its worker may take the lock. */
  private latest: Link | undefined;
  private readonly page: PageLifecycle | undefined;
  private lastId = 0;
  private readonly calls = new Map<number, { caller: Callbacks; thrown?: unknown }>();
  private readonly listeners = new Set<{ listener: (change: Change) => void }>();

  constructor(
    private readonly starter: Starter,
    private readonly settings: EngineSettings,
  ) {
    if (settings.storage === 'indexeddb') this.page = new PageLifecycle(() => this.leave());
  }

  async open(): Promise<void> {
    try {
      await this.connect();
    } catch (error) {
      this.page?.stop();
      throw error;
    }
  }

  async request<T>(request: Request<T>): Promise<T> {
    return (await this.connect()).request(request);
  }

  /** Runs a command. An abort is left to the worker, so that a call that rejects has truly changed nothing. */
  async command<T>(caller: Caller, request: CommandRequest<T>): Promise<T> {
    const { signal, cwd = '.', env = {}, headers, corsProxy, cookies, lfsDownloads } = caller;
    const link = await this.connect();
    if (signal?.aborted) throw new GitError('aborted', 'the command was aborted', { cause: signal.reason });
    const id = ++this.lastId;
    const callbacks = CALLBACKS.filter((name) => caller[name] !== undefined);
    const abort = (): void => link.abort(id);
    this.calls.set(id, { caller: { ...caller, ...networkCallbacks(caller) } });
    signal?.addEventListener('abort', abort);
    try {
      return await link.request((engine) =>
        request(engine, { id, cwd, env, headers, corsProxy, cookies, lfsDownloads, callbacks }),
      );
    } catch (error) {
      if (error instanceof GitError && ['aborted', 'program-failed'].includes(error.code)) {
        error.cause = this.calls.get(id)?.thrown ?? signal?.reason;
      }
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
      this.calls.delete(id);
    }
  }

  watch(listener: (change: Change) => void): () => void {
    const entry = { listener };
    // A worker that is started later is told anew.
    const tell = (wanted: boolean): void => void this.request((engine) => engine.watch(wanted)).catch(ignore);
    if (this.listeners.add(entry).size === 1) tell(true);
    return () => {
      if (this.listeners.delete(entry) && this.listeners.size === 0) tell(false);
    };
  }

  close(): Promise<void> {
    const close = async (link: Link): Promise<void> => {
      await link.request((engine) => engine.close()).catch(ignore);
      link.end(closed());
      this.listeners.clear();
    };
    this.closing ??= Promise.resolve(this.link?.then(close, ignore)).then(() => this.page?.stop());
    return this.closing;
  }

  private connect(): Promise<Link> {
    if (this.closing) throw closed();
    if (this.link) return this.link;
    const link: Promise<Link> = this.start().catch((error: unknown) => {
      if (this.link === link) this.link = undefined;
      throw error;
    });
    this.link = link;
    return link;
  }

  private async start(): Promise<Link> {
    await this.page?.away;
    const link = await Link.start(this.starter, this.host(), () => this.replaceWorker());
    this.latest = link;
    try {
      await link.request((engine) => engine.open(this.settings));
      if (this.listeners.size > 0) await link.request((engine) => engine.watch(true));
      return link;
    } catch (error) {
      link.end(closed());
      throw error;
    }
  }

  private replaceWorker(): void {
    // A memory store died with its worker, and an empty one must not pass for it.
    if (this.settings.storage === 'memory') return;
    this.link = undefined;
    if (this.listeners.size > 0 && !this.closing) this.connect().catch(ignore);
  }

  /** Ends the worker, which frees its lock. Calls that are made from here on wait until the page is back. */
  private leave(): void {
    if (this.latest === undefined || this.latest.ended) return;
    const hint = 'A command that was running is stored whole or not at all. Look before you repeat it.';
    this.latest.end(new GitError('worker-failed', 'the page was left before the call had ended', { hint }));
    this.replaceWorker();
    // Nobody hears what other tabs change meanwhile, so anything may have.
    const anything = { paths: ['/'], created: [], changed: ['/'], deleted: [] };
    const tell = (): void => this.host().changed({ ...anything, foreign: true, repositories: [] });
    this.link?.then(tell, ignore);
  }

  private host(): Omit<Host, 'ready'> {
    return {
      notify: (id, notices) => {
        const caller = this.calls.get(id)?.caller ?? {};
        for (const notice of notices) shielded(() => deliver(notice, caller));
      },
      ask: async (id, name, args) => {
        const call = this.calls.get(id);
        const callback = call?.caller[name as keyof Caller] as (...args: readonly unknown[]) => unknown;
        try {
          return await callback(...args);
        } catch (error) {
          if (call) call.thrown = error;
          // A thrown error would lose its code on the way to the worker.
          if (name === 'onEdit' && error instanceof GitError && error.code === 'program-failed')
            return { editorFailed: error.message } satisfies EditorFailure;
          throw error;
        }
      },
      changed: (change) => this.listeners.forEach(({ listener }) => shielded(() => listener(change))),
    };
  }
}

function deliver(notice: Notice, { onMatches, onOutput, onProgress, onWarning }: Callbacks): void {
  if (notice.kind === 'output') onOutput?.(notice.text, notice.stream);
  else if (notice.kind === 'matches') onMatches?.(notice.files);
  else if (notice.kind === 'progress') onProgress?.(notice.progress);
  else onWarning?.(notice.message, notice.level);
}

/** A listener that throws is reported as an event handler would be, and disturbs nothing else. */
export function shielded(listener: () => void): void {
  try {
    listener();
  } catch (error) {
    (globalThis.reportError ?? console.error)(error);
  }
}

export function closed(): GitError {
  return new GitError('closed', 'git has been closed', { hint: 'Call `openGit` again.' });
}

function ignore(): void {}
