import type { BashEngine, Thread } from './protocol.ts';

/** One for a line, and one for the hook that it starts. */
const MOST_IDLE = 2;
/** How long a script has to stop by itself, which keeps its variables, before its thread is ended. */
const GRACE_MS = 300;

const idle: Thread[] = [];

/**
 * Lends out a thread with bash in it, which is downloaded on first need. If `signal` fires and bash does not stop
 * soon, the thread is ended, and the result is undefined.
 */
export async function withBash<T>(
  work: (bash: BashEngine) => Promise<T>,
  signal?: AbortSignal,
): Promise<T | undefined> {
  const thread = idle.pop() ?? (await startThread());
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stop!: () => void;
  const givenUp = new Promise<undefined>((resolve) => {
    stop = () => {
      thread.stop().catch(() => undefined);
      timer = setTimeout(resolve, GRACE_MS, undefined);
    };
  });
  signal?.addEventListener('abort', stop);

  let isFit = true;
  try {
    if (signal?.aborted) return undefined;
    isFit = false;
    const done = await Promise.race([work(thread).then((result) => ({ result })), givenUp]);
    isFit = done !== undefined;
    return done?.result;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
    if (isFit && idle.length < MOST_IDLE) idle.push(thread);
    else thread.end();
  }
}

/** Ends the threads that have nothing to do. No shell loses anything by that. */
export function endIdleThreads(): void {
  for (const thread of idle.splice(0)) thread.end();
}

/** In Node there is no page to freeze, so bash runs on this thread. */
async function startThread(): Promise<Thread> {
  if (!import.meta.env.SSR) return (await import('./worker-thread.ts')).startWorker();
  const { Engine } = await import('./bash/engine.ts');
  const engine = new Engine();
  return Object.assign(engine, { end: () => void engine.stop() });
}
