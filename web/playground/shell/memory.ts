import type { Memory } from './protocol.ts';

/** Git's own home, where it keeps `.gitconfig`. */
export const HOME = '/';

/** What a shell knows when it starts. */
export function newMemory(cwd: string, env: Readonly<Record<string, string>> = {}): Memory {
  const exported = { HOME, USER: 'you', ...env };
  return { cwd, previousCwd: cwd, exitCode: 0, exported, defined: [], hasOptions: false, state: undefined };
}
