import { fatal } from '../../primitives/errors.ts';
import { describeOrigin, splitKey, canonicalKey, type ConfigOrigin } from './syntax.ts';

export type ConfigScope = 'unknown' | 'system' | 'global' | 'local' | 'worktree' | 'command';

export interface ConfigEntry {
  /** In lower case, but for its subsection. */
  readonly key: string;
  /** Null is a key with no `=`. */
  readonly value: string | null;
  readonly scope: ConfigScope;
  readonly origin: ConfigOrigin;
  readonly line: number;
  /** The file that holds the setting, if one does. */
  readonly path?: string | undefined;
  /** Whether an include brought it in. */
  readonly included?: true;
}

/** Settings in the order they were read, so that the last one of a key wins. Keys may be in any case. */
export class Config {
  private readonly byKey = new Map<string, ConfigEntry[]>();

  constructor(readonly entries: readonly ConfigEntry[]) {
    for (const entry of entries) {
      const earlier = this.byKey.get(entry.key);
      if (earlier) earlier.push(entry);
      else this.byKey.set(entry.key, [entry]);
    }
  }

  entriesOf(key: string): readonly ConfigEntry[] {
    return this.byKey.get(canonicalKey(key)) ?? [];
  }

  has(key: string): boolean {
    return this.entriesOf(key).length > 0;
  }

  /** A key's last value. A key with no `=` reads as `true`, which suits keys that take a boolean or a word. */
  get(key: string): string | undefined {
    return this.last(key, (entry) => entry.value ?? 'true');
  }

  getAll(key: string): string[] {
    return this.entriesOf(key).map((entry) => entry.value ?? 'true');
  }

  /** Like `get`, for keys that are never booleans: one with no `=` is an error. */
  text(key: string): string | undefined {
    return this.last(key, textValue);
  }

  bool(key: string): boolean | undefined {
    return this.last(key, boolValue);
  }

  int(key: string): number | undefined {
    return this.last(key, (entry) => Number(intValue(entry)));
  }

  /** The subsections that hold a setting, in order of appearance: the remotes for `remote`. */
  subsections(section: string): string[] {
    const prefix = `${section.toLowerCase()}.`;
    const keys = [...this.byKey.keys()].filter((key) => key.startsWith(prefix));
    return [...new Set(keys.flatMap((key) => splitKey(key).subsection ?? []))];
  }

  private last<T>(key: string, read: (entry: ConfigEntry) => T): T | undefined {
    const entry = this.entriesOf(key).at(-1);
    return entry && read(entry);
  }
}

const INTEGER = /^\s*([-+]?)(0x[0-9a-f]+|0[0-7]*|[1-9][0-9]*)([kmg]?)$/i;

/** An integer in C's notation, with an optional `k`, `m` or `g`. */
function parseInteger(text: string): bigint | undefined {
  const [, sign, digits, unit = ''] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const scale = unit === '' ? 1n : 1024n ** BigInt('kmg'.indexOf(unit.toLowerCase()) + 1);
  return BigInt(digits.replace(/^0(?=\d)/, '0o')) * scale * (sign === '-' ? -1n : 1n);
}

/** A boolean that is spelled as a word, or as nothing. */
export function parseBoolWord(text: string | null): boolean | undefined {
  if (text === null || /^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off|)$/i.test(text) ? false : undefined;
}

/** Undefined if the text is neither one of git's words for a boolean nor a number. */
export function parseBool(text: string | null): boolean | undefined {
  const word = parseBoolWord(text);
  if (word !== undefined || text === null) return word;
  const number = parseInteger(text);
  return number === undefined || !fits(number, 32) ? undefined : number !== 0n;
}

/** Whether a number fits a signed integer of so many bits. */
function fits(number: bigint, bits: number): boolean {
  return (number < 0n ? -number : number) < 1n << BigInt(bits - 1);
}

export function boolValue({ key, value }: Pick<ConfigEntry, 'key' | 'value'>): boolean {
  const bool = parseBool(value);
  if (bool === undefined) throw fatal('invalid-config', `bad boolean config value '${value}' for '${key}'`);
  return bool;
}

export function intValue(
  { key, value, origin }: Pick<ConfigEntry, 'key' | 'value' | 'origin'>,
  bits = 64,
): bigint {
  const number = parseInteger(value ?? '');
  if (number !== undefined && fits(number, bits)) return number;
  const where = origin.type === 'command line' ? '' : ` in ${describeOrigin(origin)}`;
  const problem = number === undefined ? 'invalid unit' : 'out of range';
  throw fatal('invalid-config', `bad numeric config value '${value ?? ''}' for '${key}'${where}: ${problem}`);
}

function textValue(entry: ConfigEntry): string {
  if (entry.value === null) throw badSetting(entry, `missing value for '${entry.key}'`);
  return entry.value;
}

/**
 * The error for a setting whose value cannot be used. It gives the problem, and then where the setting stands.
 */
export function badSetting({ key, origin, line }: ConfigEntry, problem: string): Error {
  const place =
    origin.type === 'command line'
      ? `unable to parse '${key}' from command-line config`
      : `bad config variable '${key}' in file '${origin.name}' at line ${line}`;
  return fatal('invalid-config', problem, { problems: [problem], conclusion: place });
}

/** A boolean environment variable. */
export function envFlag(env: Readonly<Record<string, string | undefined>>, name: string): boolean {
  const value = env[name];
  return value !== undefined && boolValue({ key: name, value });
}
