import type { ProgramRequest } from '../../worker/engine/protocol.ts';
import type { Caller, CommandRequest, Connection } from './connection.ts';
import { GitError } from './error.ts';
import { FsQueue, handedOver } from './fs-queue.ts';
import type { Request } from './link.ts';
import type { OpenOptions } from './options.ts';
import { PostponedReads } from './postponed-reads.ts';

/** What all calls of a handle have, unless they bring their own. */
export interface Shared extends OpenOptions {
  readonly cwd?: string;
  /** Calls one of the host's programs for the caller of a command. */
  readonly callProgram?: (request: ProgramRequest, caller: Caller) => unknown;
}

/** The way of one handle's calls to the worker, in the order in which they are made: to the store, or to a step. */
export class Route {
  readonly fsQueue: FsQueue;
  private readonly running = new Set<Promise<unknown>>();
  private hasEnded = false;

  constructor(
    private readonly connection: Connection,
    private readonly shared: Shared,
    private readonly step?: number,
  ) {
    const postponed: PostponedReads = new PostponedReads(
      (reads) => this.command({}, (engine, call) => engine.finishReads(call, reads)),
      () => this.fsQueue.flush(),
    );
    this.fsQueue = new FsQueue(
      async (calls) => {
        this.checkOpen();
        return this.track(connection.request((engine) => engine.callFs(handedOver(calls), step)));
      },
      (read) => this.track(postponed.add(read)),
    );
  }

  /** A new route: to a step that the worker has begun, or to the store. */
  to(step: number | undefined, inherited?: Caller): Route {
    return new Route(this.connection, { ...this.shared, ...inherited }, step);
  }

  command<T>(own: Caller, request: CommandRequest<T>): Promise<T> {
    const { connection, shared, step } = this;
    const { onAuth, onAuthResult, onEdit, onWarning, corsProxy, cookies, fetch, lfsDownloads } = shared;
    const { cwd, callProgram } = shared;
    const onProgram = callProgram && ((program: ProgramRequest): unknown => callProgram(program, caller));
    const merged = {
      cwd: own.cwd ?? cwd,
      onProgram,
      env: { ...shared.env, ...own.env, ...committerVariables(own) },
      headers: { ...shared.headers, ...own.headers },
    };
    const caller: Caller = {
      onAuth,
      onAuthResult,
      onEdit,
      onWarning,
      corsProxy,
      cookies,
      fetch,
      lfsDownloads,
      ...own,
      ...merged,
    };
    return this.inTurn(() =>
      connection.command(caller, (engine, call) => request(engine, { ...call, step })),
    );
  }

  request<T>(request: Request<T>): Promise<T> {
    return this.inTurn(() => this.connection.request(request));
  }

  /** Starts a call that must not overtake the `fs` calls before it. */
  inTurn<T>(start: () => Promise<T>): Promise<T> {
    const run = (): Promise<T> => {
      this.checkOpen();
      return start();
    };
    return this.track(this.fsQueue.afterSending(run));
  }

  /** Makes `idle` wait for a call. */
  track<T>(call: Promise<T>): Promise<T> {
    const forget = (): boolean => this.running.delete(call);
    this.running.add(call);
    call.then(forget, forget);
    return call;
  }

  /** Resolves when all calls have ended, awaited or not. */
  async idle(): Promise<void> {
    do {
      await Promise.allSettled(this.running);
      await this.fsQueue.flush();
    } while (this.running.size > 0);
  }

  /** Refuses all later calls, which would otherwise vanish with the step. */
  end(): void {
    this.hasEnded = true;
  }

  private checkOpen(): void {
    if (!this.hasEnded) return;
    throw new GitError('closed', 'this handle belongs to a group or a program that has ended', {
      hint: 'Make all calls on a handle before its function resolves.',
    });
  }
}

function committerVariables({ committer }: Caller): Record<string, string> {
  if (committer === undefined) return {};
  const { name, email, date } = committer;
  return { GIT_COMMITTER_NAME: name, GIT_COMMITTER_EMAIL: email, ...(date && { GIT_COMMITTER_DATE: date }) };
}
