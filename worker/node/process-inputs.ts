import { readFileSync, realpathSync } from 'node:fs';
import { decodeText } from '../primitives/text.ts';

// Node turns every byte that is not UTF-8 into U+FFFD. Where that shows, the system is asked for the bytes.

const isDamaged = (text: string | undefined): boolean => text?.includes('\ufffd') ?? false;

export function processArguments(): string[] {
  const argv = process.argv.slice(2);
  return (argv.some(isDamaged) && ownRecord('cmdline')?.slice(-argv.length)) || argv;
}

export function processEnvironment(): Record<string, string | undefined> {
  const env = { ...process.env };
  for (const entry of (Object.values(env).some(isDamaged) && ownRecord('environ')) || []) {
    const equals = entry.indexOf('=');
    env[entry.slice(0, equals)] = entry.slice(equals + 1);
  }
  return env;
}

/** Undefined if the directory has been removed. */
export function processDirectory(): string | undefined {
  try {
    const cwd = process.cwd();
    return isDamaged(cwd) ? decodeText(realpathSync.native('.', 'buffer')) : cwd;
  } catch {
    return undefined;
  }
}

/** Linux alone keeps these. */
function ownRecord(name: 'cmdline' | 'environ'): string[] | undefined {
  try {
    return decodeText(readFileSync(`/proc/self/${name}`))
      .split('\0')
      .slice(0, -1);
  } catch {
    return undefined;
  }
}
