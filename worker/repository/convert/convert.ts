import { equalBytes } from '../../primitives/bytes.ts';
import { fatal, type GitError } from '../../primitives/errors.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import type { Attributes, AttributeValues } from '../rules/attributes.ts';
import { findEncoding, markProblem } from './encoding.ts';
import { countLineEndings, CR, crlfToLf, lfToCrlf, type LineEndings } from './eol.ts';
import { Filter } from './filter.ts';
import type { Repository } from '../repository.ts';

export interface AddOptions {
  /** The file's content in the index. With `text=auto`, a file that was staged with CRLF keeps it. */
  readonly indexed?: () => Uint8Array | undefined;
  /** Whether line endings are normalized whatever the index has. */
  readonly renormalize?: boolean | undefined;
  /** Whether the blob is to be stored, and not only compared. */
  readonly store?: boolean | undefined;
  /** For content that is about to be stored: `core.safecrlf` applies, and a wrong encoding is fatal. */
  readonly checkRoundTrip?: boolean;
}

/** What a path's attributes and the config ask for. */
interface Conversion {
  /** Whether line endings are normalized: always, never, or if the content looks like text. */
  readonly text: boolean | 'auto';
  /** Whether text has CRLF in the work tree. */
  readonly crlf: boolean;
  readonly ident: boolean;
  readonly encoding: string | undefined;
  readonly filter: Filter | undefined;
}

/** Turns blobs into the files of a work tree, and back. Content that needs no change is returned as it came. */
export class Converter {
  private readonly conversions = new Map<AttributeValues, Conversion>();
  private readonly autocrlf: boolean | 'input';
  private readonly crlfByDefault: boolean;

  constructor(
    private readonly repo: Repository,
    private readonly attributes: Attributes,
  ) {
    const { config } = repo;
    const input = config.get('core.autocrlf')?.toLowerCase() === 'input';
    this.autocrlf = input ? 'input' : (config.bool('core.autocrlf') ?? false);
    this.crlfByDefault = this.autocrlf ? !input : config.get('core.eol')?.toLowerCase() === 'crlf';
  }

  /** False if the file at this path is sure to have the very bytes of its blob. */
  changesOnCheckout(path: string): boolean {
    const { crlf, ident, encoding, filter } = this.conversionOf(path);
    return crlf || ident || encoding !== undefined || (filter?.acts('smudge') ?? false);
  }

  /** False if the blob for this path is sure to have the very bytes of its file. */
  changesOnAdd(path: string): boolean {
    const { text, ident, encoding, filter } = this.conversionOf(path);
    return text !== false || ident || encoding !== undefined || (filter?.acts('clean') ?? false);
  }

  /** Whether a pointer that is written to this path stands for a content to be downloaded. */
  usesBuiltInLfs(path: string): boolean {
    const { filter } = this.conversionOf(path);
    return filter !== undefined && filter.isBuiltInLfs && filter.acts('smudge');
  }

  toWorkTree(path: string, bytes: Uint8Array, oid: string): Uint8Array {
    const conversion = this.conversionOf(path);
    if (conversion.ident) bytes = replaceIdents(bytes, /\$Id(?:: ?[^$\n ]* ?|:)?\$/g, `$Id: ${oid} $`);
    if (conversion.crlf) {
      const endings = countLineEndings(bytes);
      if (gainsCrlf(conversion, endings)) bytes = lfToCrlf(bytes, endings);
    }
    if (conversion.encoding !== undefined) bytes = this.encode(path, bytes, conversion.encoding);
    return conversion.filter?.smudge(path, bytes) ?? bytes;
  }

  toRepository(path: string, bytes: Uint8Array, options: AddOptions = {}): Uint8Array {
    const conversion = this.conversionOf(path);
    if (conversion.filter) bytes = conversion.filter.clean(path, bytes, options.indexed, options.store);
    if (conversion.encoding !== undefined) bytes = this.decode(path, bytes, conversion.encoding, options);
    if (conversion.text) bytes = this.normalize(path, bytes, conversion, options);
    return conversion.ident ? replaceIdents(bytes, /\$Id:[^$\n]*\$/g, '$Id$') : bytes;
  }

  private conversionOf(path: string): Conversion {
    const values = this.attributes.of(path);
    let conversion = this.conversions.get(values);
    if (conversion === undefined) {
      conversion = this.decide(values);
      this.conversions.set(values, conversion);
    }
    return conversion;
  }

  private decide(values: AttributeValues): Conversion {
    const { text = this.autocrlf ? 'auto' : false, eol } = endingAttributes(values);
    const filter = values.get('filter');
    const encoding = values.get('working-tree-encoding') || 'UTF-8';
    if (encoding === true) throw fatal('invalid-encoding', 'true/false are no valid working-tree-encodings');
    return {
      text,
      crlf: text !== false && (eol === undefined ? this.crlfByDefault : eol === 'crlf'),
      ident: values.get('ident') === true,
      encoding: /^utf-?8$/i.test(encoding) ? undefined : encoding,
      filter: typeof filter === 'string' ? new Filter(this.repo, filter) : undefined,
    };
  }

  private normalize(
    path: string,
    bytes: Uint8Array,
    conversion: Conversion,
    options: AddOptions,
  ): Uint8Array {
    const mayGainCrlf = options.checkRoundTrip === true && conversion.crlf;
    if (!mayGainCrlf && !bytes.includes(CR)) return bytes;
    const endings = countLineEndings(bytes);
    if (conversion.text === 'auto' && endings.binary) return bytes;
    const keepsStagedCrlf = conversion.text === 'auto' && !options.renormalize;
    const converts = endings.crlf > 0 && !(keepsStagedCrlf && isCrlfText(options.indexed?.()));
    if (options.checkRoundTrip) {
      const stored = converts ? { ...endings, crlf: 0, loneLf: endings.loneLf + endings.crlf } : endings;
      const comesBackAsCrlf = gainsCrlf(conversion, stored);
      if (converts && !comesBackAsCrlf) this.reportUnsafe(path, 'CRLF', 'LF');
      else if (endings.loneLf > 0 && comesBackAsCrlf) this.reportUnsafe(path, 'LF', 'CRLF');
    }
    return converts ? crlfToLf(bytes, endings) : bytes;
  }

  private reportUnsafe(path: string, from: string, to: string): void {
    const { config, invocation } = this.repo;
    if ((config.get('core.safecrlf') ?? 'warn').toLowerCase() === 'warn') {
      invocation.warn(
        `in the working copy of '${path}', ${from} will be replaced by ${to} the next time Git touches it`,
      );
    } else if (config.bool('core.safecrlf')) {
      throw fatal('invalid-encoding', `${from} would be replaced by ${to} in ${path}`, { paths: [path] });
    }
  }

  private encode(path: string, bytes: Uint8Array, name: string): Uint8Array {
    if (bytes.length === 0) return bytes;
    const text = decodeText(bytes);
    const encoded = text.isWellFormed() ? findEncoding(name)?.encode(text) : undefined;
    if (encoded === undefined)
      this.repo.invocation.warn(`failed to encode '${path}' from UTF-8 to ${name}`, 'error');
    return encoded ?? bytes;
  }

  private decode(path: string, bytes: Uint8Array, name: string, { checkRoundTrip }: AddOptions): Uint8Array {
    if (bytes.length === 0) return bytes;
    const fail = (error: GitError): Uint8Array => {
      if (checkRoundTrip) throw error;
      this.repo.invocation.warn(error.message, 'error');
      return bytes;
    };
    const wrong = (message: string): GitError => fatal('invalid-encoding', message, { paths: [path] });
    const problem = markProblem(path, name, bytes);
    if (problem) return fail(problem);
    const encoding = findEncoding(name);
    const text = encoding?.decode(bytes);
    if (text === undefined) return fail(wrong(`failed to encode '${path}' from ${name} to UTF-8`));

    const checked = (this.repo.config.get('core.checkRoundtripEncoding') ?? 'SHIFT-JIS')
      .toUpperCase()
      .split(/[, ]+/);
    if (checkRoundTrip && checked.includes(name.toUpperCase())) {
      const back = encoding?.encode(text);
      if (!back || !equalBytes(back, bytes))
        throw wrong(`encoding '${path}' from ${name} to UTF-8 and back is not the same`);
    }
    return encodeText(text);
  }
}

/** What `text`, `eol` and the older `crlf` say together, before the config has its say. */
export function endingAttributes(values: AttributeValues): { text?: boolean | 'auto'; eol?: 'lf' | 'crlf' } {
  const stated = [values.get('text'), values.get('crlf')].find(
    (value) => typeof value === 'boolean' || value === 'auto' || value === 'input',
  );
  if (stated === false) return { text: false };
  const written = values.get('eol');
  const implied = stated === 'input' ? 'lf' : undefined;
  const eol = written === 'lf' || written === 'crlf' ? written : implied;
  if (stated === undefined && eol === undefined) return {};
  return { text: stated === 'auto' ? 'auto' : true, eol };
}

/**
 * Whether a checkout turns a blob's LFs into CRLFs. With `text=auto`, one that is binary or has any CRLF is
 * left alone.
 */
function gainsCrlf({ text, crlf }: Conversion, endings: LineEndings): boolean {
  return crlf && endings.loneLf > 0 && !(text === 'auto' && (endings.binary || endings.crlf > 0));
}

function isCrlfText(bytes: Uint8Array | undefined): boolean {
  if (!bytes?.includes(CR)) return false;
  const { crlf, binary } = countLineEndings(bytes);
  return crlf > 0 && !binary;
}

function replaceIdents(bytes: Uint8Array, pattern: RegExp, replacement: string): Uint8Array {
  const text = decodeText(bytes);
  const replaced = text.replace(pattern, () => replacement);
  return replaced === text ? bytes : encodeText(replaced);
}
