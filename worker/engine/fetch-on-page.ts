import { defined } from '../primitives/errors.ts';
import type { FetchFunction } from '../repository/invocation.ts';
import type { FetchReply, FetchStep } from './protocol.ts';

/** The worker's end of a caller's `fetch`. Not every browser can send a stream, so a body is asked for part by part. */
export function fetchOnPage(ask: (step: FetchStep) => Promise<FetchReply>): FetchFunction {
  let requests = 0;
  const take = async (step: FetchStep): Promise<FetchReply> => {
    const reply = await ask(step);
    if (reply.failure === undefined) return reply;
    throw new TypeError("the caller's fetch failed", { cause: new Error(reply.failure) });
  };
  return async (url, { signal, headers, ...rest }) => {
    const request = ++requests;
    const cancel = (): void => void ask({ request, kind: 'cancel' }).catch(() => undefined);
    signal?.addEventListener('abort', cancel);
    const init = { ...rest, headers: Object.fromEntries(new Headers(headers)) };
    const head = defined((await take({ request, kind: 'send', url, init })).head);
    const pull = async (stream: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> => {
      const { chunk } = await take({ request, kind: 'read' });
      if (chunk === undefined) stream.close();
      else stream.enqueue(chunk);
    };
    return { ...head, headers: new Headers(head.headers), body: new ReadableStream({ pull, cancel }) };
  };
}
