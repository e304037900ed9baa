import { joinLines } from '../../primitives/text.ts';
import { parseBool, type Config } from '../config/config.ts';
import { findTrailers, parseTrailer, trailerSeparators } from './trailers.ts';

// The parts of a message that both the formats of `log` and those of `for-each-ref` can show.

interface TrailerStyle {
  /** In lower case. None means all. */
  readonly keys: string[];
  readonly flags: Map<string, boolean>;
  readonly separators: Map<string, string>;
}

/** What `%(trailers:<options>)` makes of a message. Undefined if an option is unknown. */
export function trailersFormat(config: Config, options: string): ((message: string) => string) | undefined {
  const style = parseStyle(options);
  if (style === undefined) return undefined;
  const { keys, flags, separators } = style;
  const separator = separators.get('separator');
  const verbatim = separators.size === 0 && keys.length === 0 && ![...flags.values()].includes(true);
  const show = (line: string): string | never[] => {
    const trailer = parseTrailer(line, trailerSeparators(config));
    if (trailer === undefined && flags.get('only')) return [];
    if (trailer === undefined) return separator === undefined ? line : line.trimEnd();
    if (keys.length > 0 && !keys.includes(trailer.token.toLowerCase())) return [];
    const value = flags.get('unfold') ? trailer.value.replace(/\n\s*/g, ' ') : trailer.value;
    const parts = [flags.get('valueonly') ? [] : trailer.token, flags.get('keyonly') ? [] : value];
    return parts.flat().join(separators.get('key_value_separator') ?? ': ');
  };
  return (message) => {
    const { lines } = findTrailers(config, message);
    const shown = verbatim ? lines : lines.flatMap(show);
    return separator === undefined ? joinLines(shown) : shown.join(separator);
  };
}

function parseStyle(options: string): TrailerStyle | undefined {
  const style: TrailerStyle = { keys: [], flags: new Map(), separators: new Map() };
  for (const option of options.split(',').filter(Boolean)) {
    const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(option) ?? [];
    const flag = /^(only|unfold|keyonly|valueonly)$/.test(name) ? parseBool(value ?? null) : undefined;
    if (flag !== undefined) style.flags.set(name, flag);
    else if (/^(key_value_)?separator$/.test(name)) style.separators.set(name, expandLiterals(value ?? ''));
    else if (name === 'key' && value !== undefined) {
      style.keys.push(value.replace(/:$/, '').toLowerCase());
      style.flags.set('only', true);
    } else return undefined;
  }
  return style;
}

function expandLiterals(text: string): string {
  return text.replace(/%(n|%|x[0-7][0-9a-fA-F])/g, (_, code: string) => {
    if (code === 'n') return '\n';
    if (code === '%') return '%';
    return String.fromCharCode(parseInt(code.slice(1), 16));
  });
}

/** A subject as a file's name, for `%f` and `%(subject:sanitize)`. */
export function sanitizeSubject(subject: string): string {
  const words = subject.match(/[\w.]+/g) ?? [];
  return words
    .join('-')
    .replace(/\.+/g, '.')
    .replace(/(?<![.-])[.-]+$/, '');
}
