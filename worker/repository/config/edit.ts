import { fatal, refusal } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Volume } from '../../storage/volume.ts';
import {
  checkKey,
  configText,
  scanConfig,
  splitKey,
  type ConfigToken,
  type HeaderToken,
  type VariableToken,
} from './syntax.ts';
import { replaceFile } from '../state/lock-file.ts';

/** Picks among the values of one key. Null is a key with no `=`. */
export type ValueFilter = (value: string | null) => boolean;

interface Scanned {
  readonly text: string;
  readonly tokens: readonly ConfigToken[];
}

/** Edits one config file, keeping its comments and layout. Each edit is written at once. */
export class ConfigFile {
  constructor(
    private readonly volume: Volume,
    readonly path: string,
    /** What messages call the file. */
    private readonly name = path,
  ) {}

  /** Gives a key one value, in place of all that it had or of those that `only` picks. */
  set(key: string, value: string, only?: ValueFilter): void {
    const line = variableLine(key, value);
    const file = this.scan();
    const found = variablesOf(file, key, only);
    const spans = found.map((token) => withIndent(file.text, token));
    const position = spans.length > 0 ? undefined : insertionPoint(file, key);
    if (spans.length > 0) this.write(splice(file.text, spans, line));
    else if (position !== undefined) this.write(splice(file.text, [[position, position]], line));
    else this.write(endLine(file.text) + headerLine(key.slice(0, key.lastIndexOf('.'))) + line);
  }

  /** Gives a key one more value. */
  add(key: string, value: string): void {
    this.set(key, value, () => false);
  }

  /** Removes all of a key's values, or those that `only` picks. False if there were none. */
  unset(key: string, only?: ValueFilter): boolean {
    const file = this.scan();
    const found = new Set<ConfigToken>(variablesOf(file, key, only));
    if (found.size > 0) this.write(splice(file.text, removalSpans(file, key, found), ''));
    return found.size > 0;
  }

  /** How many values `set` or `unset` would replace. */
  count(key: string, only?: ValueFilter): number {
    return variablesOf(this.scan(), key, only).length;
  }

  /** Removes every `[name]` with all that stands under it. False if there was none. */
  removeSection(name: string): boolean {
    return this.rewriteSections(name, () => '');
  }

  renameSection(from: string, to: string): boolean {
    const header = headerLine(checkSectionName(to));
    return this.rewriteSections(from, (_, body) => header + body);
  }

  /** Repeats each `[from]` under another name, right behind it. */
  copySection(from: string, to: string): boolean {
    const header = headerLine(checkSectionName(to));
    return this.rewriteSections(from, (whole, body) => endLine(whole) + header + body);
  }

  private rewriteSections(name: string, rewrite: (whole: string, body: string) => string): boolean {
    const { text, tokens } = this.scan();
    const headers = tokens.filter((token) => token.kind === 'header');
    let result = '';
    let copied = 0;
    headers.forEach((header, position) => {
      if (writtenName(text, header) !== name) return;
      const next = headers[position + 1];
      const [start] = withIndent(text, header);
      const end = next ? withIndent(text, next)[0] : text.length;
      // What shares the header's line moves to a line of its own.
      const body = text
        .slice(header.end, end)
        .replace(/^[ \t\r]*(\n|$)?/, (_, newline) => (newline === undefined ? '\t' : ''));
      result += text.slice(copied, start) + rewrite(text.slice(start, end), body);
      copied = end;
    });
    if (copied > 0) this.write(result + text.slice(copied));
    return copied > 0;
  }

  private scan(): Scanned {
    const origin = { type: 'file', name: this.name } as const;
    const text = configText(this.volume.readFile(this.path) ?? new Uint8Array(), origin);
    const tokens = scanConfig(text, origin);
    if (tokens.at(-1)?.kind !== 'variable' || !endsInContinuation(text)) return { text, tokens };
    // Without an empty line to end it, the last value would swallow whatever is added.
    const closed = `${endLine(text)}\n`;
    return { text: closed, tokens: scanConfig(closed, origin) };
  }

  private write(text: string): void {
    const path = this.volume.realpath(this.path) ?? this.path;
    if (this.volume.lstat(`${path}.lock`)) {
      throw refusal('locked', `could not lock config file ${this.name}: File exists`, { exitCode: 255 });
    }
    const mode = this.volume.stat(path)?.mode;
    replaceFile(this.volume, path, encodeText(text));
    if (mode !== undefined && mode !== this.volume.stat(path)?.mode) this.volume.chmod(path, mode);
  }
}

type Span = readonly [start: number, end: number];

function variablesOf({ tokens }: Scanned, key: string, only: ValueFilter = () => true): VariableToken[] {
  const wanted = checkKey(key);
  return tokens
    .filter((token) => token.kind === 'variable')
    .filter((token) => token.key === wanted && only(token.value));
}

function isHeaderOf(header: HeaderToken, key: string): boolean {
  const canonical = checkKey(key);
  const section = canonical.slice(0, canonical.lastIndexOf('.'));
  return header.name === (header.quoted ? section : section.toLowerCase());
}

/**
 * Where a new variable goes: behind the last one of the key's last section. Undefined if there is no such
 * section.
 */
function insertionPoint({ text, tokens }: Scanned, key: string): number | undefined {
  let last: ConfigToken | undefined;
  let inside = false;
  for (const token of tokens) {
    if (token.kind === 'header') inside = isHeaderOf(token, key);
    if (inside && token.kind !== 'comment') last = token;
  }
  if (last?.kind !== 'header') return last?.end;
  return last.end + (/^\r?\n/.exec(text.slice(last.end, last.end + 2))?.[0].length ?? 0);
}

/** What to cut for some variables. A section goes with its last variable, unless a comment may be about it. */
function removalSpans({ text, tokens }: Scanned, key: string, found: ReadonlySet<ConfigToken>): Span[] {
  const ownHeader = (token: ConfigToken | undefined): boolean =>
    token?.kind === 'header' && isHeaderOf(token, key);
  const isCut = (token: ConfigToken | undefined): boolean =>
    token !== undefined && (found.has(token) || ownHeader(token));
  const spans: Span[] = [];
  // The first token after the current run of removed variables and headers of their section.
  let searched = 0;
  for (const [position, token] of tokens.entries()) {
    if (!found.has(token) || token.start < (spans.at(-1)?.[1] ?? 0)) continue;
    let first = position;
    while (ownHeader(tokens[first - 1])) first--;
    searched = Math.max(searched, position);
    while (isCut(tokens[searched])) searched++;
    const before = tokens[first - 1];
    const after = tokens[searched];
    const emptied =
      first < position && before?.kind !== 'comment' && (after === undefined || after.kind === 'header');
    const start = before?.end ?? (text.startsWith('\ufeff') ? 1 : 0);
    spans.push(emptied ? [start, after?.start ?? text.length] : withIndent(text, token));
  }
  return spans;
}

/** A token's span, with the blanks before it. */
function withIndent(text: string, { start, end }: ConfigToken): Span {
  while (start > 0 && ' \t\r'.includes(text.charAt(start - 1))) start--;
  return [start, end];
}

/** Cuts out the spans, and puts `line` where the last one was. */
function splice(text: string, spans: readonly Span[], line: string): string {
  let result = '';
  let copied = 0;
  for (const [start, end] of spans) {
    result += endLine(text.slice(copied, start));
    copied = end;
  }
  return result + line + text.slice(copied);
}

/** Whether the last line ends in a backslash that is not itself escaped. */
function endsInContinuation(text: string): boolean {
  const [, backslashes = ''] = /(?<!\\)(\\+)(?:\r?\n)?$/.exec(text) ?? [];
  return backslashes.length % 2 === 1;
}

function endLine(text: string): string {
  return text === '' || text === '\ufeff' || text.endsWith('\n') ? text : `${text}\n`;
}

/** A header's name in the case it was written in, which is how git finds a section to rename or remove. */
function writtenName(text: string, { name, start, quoted }: HeaderToken): string {
  const length = quoted ? name.indexOf('.') : name.length;
  return text.slice(start + 1, start + 1 + length) + name.slice(length);
}

function checkSectionName(name: string): string {
  if (/^(?!$)[A-Za-z0-9-]*(\.[^\n\0]*)?$/.test(name)) return name;
  throw refusal('invalid-name', `invalid section name: ${name}`, { exitCode: 255 });
}

function headerLine(name: string): string {
  const dot = name.indexOf('.');
  if (dot < 0) return `[${name}]\n`;
  return `[${name.slice(0, dot)} "${name.slice(dot + 1).replace(/["\\]/g, '\\$&')}"]\n`;
}

function variableLine(key: string, value: string): string {
  if (value.includes('\0')) throw fatal('invalid-argument', `the value for '${key}' holds a NUL character`);
  const escaped = value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\t', '\\t');
  // Git leaves a carriage return unquoted, and then reads back a different value.
  const quote = /^ | $|[;#\r]/.test(value) ? '"' : '';
  return `\t${splitKey(key).name} = ${quote}${escaped}${quote}\n`;
}
