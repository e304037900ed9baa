import { fatal } from '../primitives/errors.ts';

// In the package, most commands are in files beside the worker, which are fetched on first need. A host's
// bundler renames files as it copies them, so only the page knows where they are.

let urls: Readonly<Record<string, string>> = {};
let failures = 0;

export function setPartUrls(value: Readonly<Record<string, string>>): void {
  urls = value;
}

/** Called by the loader that the build puts around the worker. After a failure, it can be called again. */
export async function importPart(name: string): Promise<unknown> {
  const url = new URL(urls[name] ?? '');
  // A browser remembers that an address failed, and never asks for it again.
  if (failures > 0) url.hash = `attempt-${failures}`;
  try {
    return await import(/* @vite-ignore */ url.href);
  } catch (cause) {
    failures++;
    throw fatal('worker-failed', `could not load this command from ${urls[name]}`, {
      hint: 'Check the connection, and that the file is served as JavaScript. Then try again.',
      cause,
    });
  }
}
