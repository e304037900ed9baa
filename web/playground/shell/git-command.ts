/** Commands that reach a server. They are never tried beforehand. */
const NETWORK_COMMANDS = new Set(['clone', 'fetch', 'pull', 'push', 'ls-remote', 'submodule']);

/** Where the name of the command is among the words after `git`, or -1. */
export function commandIndex(argv: readonly string[]): number {
  return argv.findIndex((word, at) => !word.startsWith('-') && !/^-[cC]$/.test(argv[at - 1] ?? ''));
}

export function commandName(argv: readonly string[]): string | undefined {
  return argv[commandIndex(argv)];
}

export function reachesServer(argv: readonly string[]): boolean {
  return NETWORK_COMMANDS.has(commandName(argv) ?? '');
}
