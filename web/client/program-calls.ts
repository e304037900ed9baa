import type { ProgramRequest } from '../../worker/engine/protocol.ts';
import type { Caller } from './connection.ts';
import type { Handle } from './git.ts';
import { handleOn } from './handle.ts';
import type { ProgramCall } from './programs.ts';
import type { Route } from './route.ts';

type Callback = (call: object) => unknown;

/** The functions in nested objects, by names such as `programs.hooks.pre-commit`. */
export function callbacksIn(value: object, name = 'programs'): [string, Callback][] {
  if (typeof value === 'function') return [[name, value as Callback]];
  return Object.entries(value).flatMap(([key, inner]) => callbacksIn(inner as object, `${name}.${key}`));
}

/** Calls one of the host's programs, with a handle on the step that the worker has lent to it. */
export async function callProgram(
  route: Route,
  callback: Callback | undefined,
  { step, input }: ProgramRequest,
  caller: Caller,
): Promise<unknown> {
  const { cwd, env = caller.env } = input;
  const inside = route.to(step, { ...caller, cwd, env });
  // Most filters never use the handle, and they are called for each file.
  let handle: Handle | undefined;
  const write: ProgramCall['write'] = (data, stream) =>
    void inside.request((engine) => engine.print(step, data, stream)).catch(() => undefined);
  try {
    const answer = await callback?.({
      ...input,
      signal: caller.signal,
      write,
      get git() {
        return (handle ??= handleOn(inside));
      },
      get repo() {
        return (handle ??= handleOn(inside)).repo(cwd);
      },
    });
    await inside.idle();
    return answer;
  } finally {
    inside.end();
  }
}
