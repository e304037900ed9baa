import { transfer, type Remote } from 'comlink';
import { Call } from './caller.ts';
import type { Preview } from '../commands/preview.ts';
import { notingDiscards } from '../commands/undo/discards.ts';
import { buffersOf, withOwnBytes } from './fs-reply.ts';
import { Groups, type GroupEntry } from './groups.ts';
import { withHint } from './with-hint.ts';
import type { CallbackSource, Surroundings } from './command.ts';
import { invoke } from './transaction.ts';
import { setWasmSource } from '../libgit2/wasm-source.ts';
import { labelOf } from './call-label.ts';
import { loadCall } from './call-table.ts';
import type { MirrorMessage, MirrorRequest } from './mirror-protocol.ts';
import type { Mirrors } from './mirrors.ts';
import { setRestUrl } from './rest-download.ts';
import { concatBytes } from '../primitives/bytes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import type {
  CallSettings,
  EngineSettings,
  Host,
  Line,
  Reply,
  RunBytesResult,
  RunResult,
  Stream,
  TypedRequest,
} from './protocol.ts';
import { asGitError } from '../repository/failure.ts';
import type { Invocation } from '../repository/invocation.ts';
import { sameEffect } from '../repository/state/undoable.ts';
import type { FsCall, FsResult, PostponedRead } from '../storage/fs-protocol.ts';
import { deleteIndexedDbStore } from '../storage/indexeddb-store.ts';
import type { Store, StoreUsage, Transactor } from '../storage/store.ts';
import { Watcher } from './watcher.ts';
import { withLfsContents } from '../commands/lfs/after-checkout.ts';

const NO_CALLER = { id: 0, cwd: '/', env: {}, headers: undefined, corsProxy: undefined, callbacks: [] };

export type OpenStore = (settings: EngineSettings) => Store | Promise<Store>;

/** All that the page can ask of the worker. Calls reach the store in the order in which they were made. */
export class Engine {
  private opened: { store: Store; settings: EngineSettings } | undefined;
  private watching: { watcher: Watcher; stop: () => void } | undefined;
  private readonly calls = new Map<number, Call>();
  private readonly groups = new Groups();
  /** Makes a call's way to the host's programs, if there are any. */
  private programsFor: ((call: Call) => CallbackSource) | undefined;
  private mirrors: Mirrors | undefined;
  private readonly unanswered = new Set<Promise<unknown>>();
  /** Each settles when a read that holds no lock ends, or has to wait for something. */
  private readonly longReads = new Set<Promise<void>>();
  /** Settles when every call so far has its code, and has joined the store's queue. */
  private line: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: Remote<Host>,
    private readonly openStore: OpenStore,
  ) {}

  open(settings: EngineSettings): Promise<Reply<void>> {
    return this.reply(async () => {
      const { wasmUrl } = settings;
      setRestUrl(settings.restUrl);
      setWasmSource(wasmUrl.startsWith('file:') ? () => readLocalFile(wasmUrl) : wasmUrl);
      if (settings.programs?.length) {
        const { callbackSource } = await import('./programs/host-callbacks.ts');
        this.programsFor = (call) => callbackSource(new Set(settings.programs), call, this.groups);
      }
      const store = await this.openStore(settings);
      this.opened = { store, settings };
    });
  }

  run(settings: CallSettings, line: Line): Promise<Reply<RunResult>> {
    const loading = this.afterMirrors(settings, loadRunner(line));
    return this.command(settings, loading, async ({ runInStore }, surroundings, call) =>
      call.resultOf(
        await runInStore(this.filesOf(settings.step), surroundings, call.streams(line), line.argv),
      ),
    );
  }

  runBytes(settings: CallSettings, line: Line): Promise<Reply<RunBytesResult>> {
    return this.command(settings, loadRunner(line), async ({ runInStore }, surroundings, call) => {
      const stdout = call.keepStdout();
      const exitCode = await runInStore(
        this.filesOf(settings.step),
        surroundings,
        call.streams(line),
        line.argv,
      );
      return { ...call.resultOf(exitCode), stdout: concatBytes(stdout) };
    });
  }

  preview(settings: CallSettings, line: Line): Promise<Reply<Preview<RunResult>>> {
    const loading = Promise.all([import('./preview-in-store.ts'), loadRunner(line)]);
    return this.command(
      settings,
      this.afterMirrors(settings, loading),
      async ([{ previewLineInStore }], surroundings, call) => {
        const preview = await previewLineInStore(
          this.filesOf(settings.step),
          surroundings,
          call.streams(line),
          line.argv,
        );
        return { ...preview, outcome: call.resultOf(preview.outcome) };
      },
    );
  }

  complete(settings: CallSettings, words: readonly string[]): Promise<Reply<string[]>> {
    const loading = import('../commandline/completion.ts');
    return this.command(settings, loading, ({ complete }, surroundings) =>
      invoke(this.filesOf(settings.step), surroundings, (invocation) => complete(invocation, words)),
    );
  }

  perform(settings: CallSettings, sent: TypedRequest): Promise<Reply<unknown>> {
    const loading = Promise.all([
      checked(sent),
      loadCall(sent.name),
      sent.preview ? import('./preview-in-store.ts') : undefined,
    ]);
    return this.command(
      settings,
      this.afterMirrors(settings, loading),
      async ([request, command, previewer], surroundings) => {
        const run = (invocation: Invocation): unknown =>
          notingDiscards(invocation, () =>
            withLfsContents(invocation, () => command.run(invocation, request.options as never)),
          );
        if (previewer) return previewer.previewInStore(this.filesOf(settings.step), surroundings, run);
        const label = command.changes ? labelOf(request) : undefined;
        const history = { label, cwd: surroundings.cwd, sameEffect, rescue: command.rescue };
        const outcome = await invoke(this.filesOf(settings.step), surroundings, run, history);
        command.check?.(outcome);
        return outcome;
      },
    );
  }

  /** Forks the files. Calls that name the returned step work on that fork. */
  beginGroup(settings: CallSettings, entry: GroupEntry): Promise<Reply<number>> {
    return this.command(settings, this.afterMirrors(settings, Promise.resolve()), (_code, surroundings) =>
      this.groups.begin(settings.id, this.filesOf(settings.step), entry, surroundings),
    );
  }

  landGroup(settings: CallSettings, step: number): Promise<Reply<void>> {
    return this.command(settings, Promise.resolve(), (_code, surroundings) =>
      this.groups.land(step, surroundings),
    );
  }

  dropGroup(settings: CallSettings, step: number): Promise<Reply<void>> {
    for (const call of this.calls.values()) if (call.settings.step === step) call.controller.abort();
    return this.command(settings, Promise.resolve(), (_code, surroundings) =>
      this.groups.drop(step, surroundings),
    );
  }

  /** Takes the output of the host's program that this step is lent to. */
  print(step: number, data: string | Uint8Array, stream: Stream = 'stdout'): Reply<void> {
    return { value: this.groups.listeners.get(step)?.(data, stream) };
  }

  mirror(settings: CallSettings, request: MirrorRequest): Promise<Reply<unknown>> {
    return this.command(settings, import('./mirrors.ts'), ({ Mirrors }, surroundings, call) => {
      this.mirrors ??= new Mirrors(this.store, defined(this.opened).settings);
      return this.mirrors.perform(request, surroundings, call.callback<[MirrorMessage], never>('onMirror'));
    });
  }

  abort(id: number): void {
    this.calls.get(id)?.controller.abort();
  }

  callFs(calls: readonly FsCall[], step?: number): Promise<Reply<FsResult[]>> {
    return this.reply(
      async () => withOwnBytes(await this.inOrder(undefined, () => this.filesOf(step).callFs(calls))),
      buffersOf,
    );
  }

  /** Finishes the calls of `git.fs` that need a download. Only as a command do they have a caller to ask for credentials. */
  finishReads(settings: CallSettings, reads: readonly PostponedRead[]): Promise<Reply<FsResult[]>> {
    return this.command(settings, import('./promised-reads.ts'), async ({ finishReads }, surroundings) =>
      withOwnBytes(await finishReads(this.filesOf(settings.step), surroundings, reads)),
    );
  }

  watch(wanted: boolean): Promise<Reply<void>> {
    return this.reply(() =>
      this.inOrder(undefined, () => {
        this.watching?.stop();
        this.watching = wanted ? this.startWatching() : undefined;
      }),
    );
  }

  usage(): Promise<Reply<StoreUsage>> {
    return this.reply(() => this.inOrder(undefined, () => this.store.usage()));
  }

  deleteStore(name: string): Promise<Reply<void>> {
    return this.reply(() => deleteIndexedDbStore(name));
  }

  /** Finishes the calls that can finish by themselves, and ends those that wait for the network or a person. */
  async close(): Promise<Reply<void>> {
    await this.inOrder(undefined, () => this.mirrors?.close());
    await this.inOrder(undefined, () => this.opened?.store.close());
    await Promise.all(this.longReads);
    const reason = fatal('closed', 'git was closed while the command waited');
    for (const { controller } of this.calls.values()) controller.abort(reason);
    await Promise.all(this.unanswered);
    return { value: undefined };
  }

  private get store(): Store {
    return defined(this.opened).store;
  }

  private filesOf(step: number | undefined): Transactor {
    return step === undefined ? this.store : this.groups.get(step);
  }

  /** Makes a command wait until its mirror has brought in what changed in the folder. */
  private async afterMirrors<Code>({ id, cwd, step }: CallSettings, loading: Promise<Code>): Promise<Code> {
    if (step !== undefined) return loading;
    const askedAt = performance.now();
    const synced = this.line.then(() =>
      this.mirrors?.beforeCommand(cwd, askedAt, this.calls.get(id)?.controller.signal),
    );
    const [code] = await Promise.all([loading, synced]);
    return code;
  }

  private startWatching(): { watcher: Watcher; stop: () => void } {
    const surroundings = new Call(this.host, NO_CALLER).surroundings(defined(this.opened).settings);
    const watcher = new Watcher(
      (look) => invoke(this.store, surroundings, look),
      (change) => void this.host.changed(change),
    );
    return { watcher, stop: this.store.watch((change) => watcher.hear(change)) };
  }

  /** Loads a command's code before the lock is taken, and runs it for its caller. */
  private command<Code, T>(
    settings: CallSettings,
    loading: Promise<Code>,
    run: (code: Code, surroundings: Surroundings, call: Call) => Promise<T>,
  ): Promise<Reply<T>> {
    const call = new Call(this.host, settings);
    const { signal } = call.controller;
    this.calls.set(settings.id, call);
    return this.reply(async () => {
      try {
        const surroundings = {
          ...call.surroundings(defined(this.opened).settings),
          callbackSource: this.programsFor?.(call),
          onLongRead: (busy: Promise<void>) => {
            this.longReads.add(busy);
            void busy.then(() => this.longReads.delete(busy));
          },
        };
        return await this.inOrder(loading, (code) => run(code, surroundings, call));
      } catch (error) {
        const { code, hint } = asGitError(error);
        throw signal.aborted && code === 'aborted' ? withHint(asGitError(signal.reason), hint) : error;
      } finally {
        call.flush();
        this.calls.delete(settings.id);
      }
    });
  }

  private inOrder<Code, T>(loading: Code | Promise<Code>, start: (code: Code) => T | Promise<T>): Promise<T> {
    const before = this.line;
    // The wrapping keeps the next call from waiting for this one's end.
    const started = Promise.all([loading, before]).then(([code]) => ({ result: start(code) }));
    this.line = started.then(
      () => undefined,
      () => before,
    );
    return started.then(({ result }) => result);
  }

  /** Listeners hear of a change before its caller does. */
  private reply<T>(work: () => Promise<T>, handOver?: (value: T) => Transferable[]): Promise<Reply<T>> {
    const reply = (async (): Promise<Reply<T>> => {
      try {
        const value = await work();
        await this.watching?.watcher.idle;
        return handOver ? transfer({ value }, handOver(value)) : { value };
      } catch (error) {
        const { code, message, paths, hint } = asGitError(error);
        return { failure: { code, message, paths, hint } };
      }
    })();
    this.unanswered.add(reply);
    void reply.then(() => this.unanswered.delete(reply));
    return reply;
  }
}

async function checked(request: TypedRequest): Promise<TypedRequest> {
  if (request.isChecked) return request;
  const { ownOptions } = await import('./option-check/in-worker.ts');
  return { ...request, options: ownOptions(request.name, request.options), isChecked: true };
}

async function loadRunner({ argv }: Line): Promise<typeof import('./run-in-store.ts')> {
  const runner = await import('./run-in-store.ts');
  await runner.prepareLine(argv);
  return runner;
}

/** Node's `fetch` does not read files. */
function readLocalFile(url: string): Promise<Uint8Array> {
  return process.getBuiltinModule('fs').promises.readFile(new URL(url));
}
