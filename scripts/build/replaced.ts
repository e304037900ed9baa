/** Replaces a text that a pinned dependency is known to hold. */
export function replaced(code: string, from: string, to: string): string {
  if (!code.includes(from)) throw new Error(`a dependency has changed: it no longer holds ${from}`);
  return code.replace(from, () => to);
}
