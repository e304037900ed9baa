import { fatal } from '../primitives/errors.ts';

// In the package, the worker is two ES modules: worker.js, the core, and worker-rest.js. A host's bundler renames
// both as it copies them, so neither can import the other by name. The page says where the rest is, and the core
// hands the rest what it needs. scripts/build/core-and-rest.ts writes the two files in that form.

/** worker-rest.js. Its function takes the core's exports, and gives its own. */
interface RestModule {
  default(core: object): object;
}

let restUrl = '';
let loading: Promise<object> | undefined;
let failures = 0;

export function setRestUrl(url: string): void {
  restUrl = url;
}

/** The exports of the rest, which is downloaded and run once. After a failure, the next call tries again. */
export function importRest(core: object): Promise<object> {
  loading ??= download(core).catch((cause: unknown) => {
    loading = undefined;
    failures++;
    throw fatal('worker-failed', `could not load this command from ${restUrl}: ${reasonOf(cause)}`, {
      hint: 'Check the connection, and that the file is served as JavaScript and came with this worker.js. Then try again.',
      cause,
    });
  });
  return loading;
}

async function download(core: object): Promise<object> {
  const url = new URL(restUrl);
  // A browser remembers that an address failed, and never asks for it again. A fragment makes it a new one.
  if (failures > 0) url.hash = `attempt-${failures}`;
  const rest: RestModule = await import(/* @vite-ignore */ url.href);
  return rest.default(core);
}

function reasonOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}
