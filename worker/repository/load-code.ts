import type { Invocation } from './invocation.ts';

const loaded = new Set<string>();

/**
 * An `import()` from within a command of the worker's core. The first one may be a download, so it waits with the
 * lock released. `name` tells it from the others.
 */
export async function loadCode<Code>(
  invocation: Pick<Invocation, 'outside'>,
  name: string,
  load: () => Promise<Code>,
): Promise<Code> {
  if (loaded.has(name)) return load();
  const code = await invocation.outside(`load ${name}`, load);
  loaded.add(name);
  return code;
}
