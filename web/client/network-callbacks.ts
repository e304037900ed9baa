import type { FetchReply, FetchStep } from '../../worker/engine/protocol.ts';
import type { AuthResult } from '../../worker/repository/invocation.ts';
import type { NetworkOptions } from './options.ts';

/** What the worker calls in place of the caller's functions of the same names. */
export interface NetworkCallbacks {
  readonly fetch: ((step: FetchStep) => Promise<FetchReply>) | undefined;
  readonly onAuthResult: ((result: AuthResult) => Promise<void>) | undefined;
}

interface OpenRequest {
  readonly controller: AbortController;
  body?: ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined;
}

export function networkCallbacks({ fetch, onAuthResult }: NetworkOptions): NetworkCallbacks {
  return { fetch: fetch && inSteps(fetch), onAuthResult: onAuthResult && shielded(onAuthResult) };
}

/** A push may have arrived by the time that the listener hears, so its error must not end the command. */
function shielded(listener: (result: AuthResult) => unknown): (result: AuthResult) => Promise<void> {
  return async (result) => {
    try {
      await listener(result);
    } catch (error) {
      (globalThis.reportError ?? console.error)(error);
    }
  };
}

/** The page's end of a caller's `fetch`. Its failures are the network's, so they go back as values. */
function inSteps(fetch: NonNullable<NetworkOptions['fetch']>): (step: FetchStep) => Promise<FetchReply> {
  const open = new Map<number, OpenRequest>();
  const take = async (step: FetchStep): Promise<FetchReply> => {
    if (step.kind === 'send') {
      const request: OpenRequest = { controller: new AbortController() };
      open.set(step.request, request);
      const response = await fetch(step.url, { ...step.init, signal: request.controller.signal });
      if (!response?.headers) throw new Error('the fetch that was given did not answer with a Response');
      const { status, url, redirected, type, headers, body } = response;
      request.body = body?.getReader();
      return { head: { status, url, redirected, type, headers: [...headers] } };
    }
    const request = open.get(step.request);
    const chunk = step.kind === 'read' ? (await request?.body?.read())?.value : undefined;
    if (chunk === undefined) open.delete(step.request);
    if (step.kind === 'cancel') request?.controller.abort();
    return { chunk };
  };
  return (step) =>
    take(step).catch((error: unknown) => {
      open.delete(step.request);
      return { failure: error instanceof Error ? error.message : String(error) };
    });
}
