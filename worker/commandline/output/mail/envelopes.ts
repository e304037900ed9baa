import type { FormatPatchOptions } from '../../../commands/format-patch.ts';
import { clashingOptions, fatal } from '../../../primitives/errors.ts';
import { joinLines } from '../../../primitives/text.ts';
import { committer } from '../../../repository/commits/identity.ts';
import { parseBool } from '../../../repository/config/config.ts';
import { parseSignature, type Signature } from '../../../repository/objects/commit.ts';
import type { Repository } from '../../../repository/repository.ts';

/** The headers of a series' mails that do not come from their commits. */
export class Envelopes {
  /** The ids of the mails that the next one replies to, the nearest last. */
  private readonly references: string[];
  private isFirst = true;

  constructor(
    private readonly repo: Repository,
    private readonly options: FormatPatchOptions,
    private readonly count: number,
    private readonly hasCover: boolean,
  ) {
    const { inReplyTo, keepSubject, numbered } = options;
    if (keepSubject && numbered) throw clashingOptions('-n', '-k');
    if (keepSubject && options.subjectPrefix !== undefined)
      throw clashingOptions('--subject-prefix/--rfc', '-k');
    this.references = inReplyTo === undefined ? [] : [oneLine(inReplyTo).trim().replace(/^<|>$/g, '')];
  }

  /** Undefined if each mail is from its commit's author. */
  get sender(): Signature | undefined {
    const setting = this.repo.config.get('format.from');
    const from = this.options.from ?? (setting === undefined ? false : (parseBool(setting) ?? setting));
    if (typeof from === 'boolean') return from ? committer(this.repo) : undefined;
    if (!/<.*>/.test(from)) throw fatal('invalid-argument', `invalid ident line: ${from}`);
    return parseSignature(`${oneLine(from)} 0 +0000`);
  }

  get addressing(): string {
    const { headers = [], to = [], cc = [] } = this.options;
    const all = (key: string, given: readonly string[]): string[] =>
      [...this.repo.config.getAll(`format.${key}`), ...given].map((it) => oneLine(it.trimEnd()));
    const listed = (name: string, addresses: readonly string[]): string[] =>
      addresses.length > 0 ? [`${name}: ${addresses.join(',\n    ')}`] : [];
    return joinLines([
      ...all('headers', headers),
      ...listed('To', all('to', to)),
      ...listed('Cc', all('cc', cc)),
    ]);
  }

  /** What stands before a subject, with its space. */
  subjectPrefix(number: number): string {
    const { config } = this.repo;
    const { keepSubject, version, startNumber = 1 } = this.options;
    if (keepSubject) return '';
    const setting = config.get('format.numbered') === 'auto' ? undefined : config.bool('format.numbered');
    const isNumbered = this.options.numbered ?? setting ?? (this.count > 1 || this.hasCover);
    const total = String(this.count + startNumber - 1);
    const words = [
      this.options.subjectPrefix ?? config.get('format.subjectPrefix') ?? 'PATCH',
      version === undefined ? '' : `v${version}`,
      isNumbered ? `${String(number).padStart(total.length, '0')}/${total}` : '',
    ].filter(Boolean);
    return words.length > 0 ? `[${oneLine(words.join(' '))}] ` : '';
  }

  /** The headers that tie the next mail to those before it. Call it once for each, in order. */
  threading(name: string): string {
    const { references, thread } = this;
    const replies = references.map((id) => `<${id}>`);
    const lines =
      replies.length > 0 ? [`In-Reply-To: ${replies.at(-1)}`, `References: ${replies.join('\n\t')}`] : [];
    if (thread === 'none') return joinLines(lines);

    const id = `${name}.${Math.floor(this.repo.invocation.now / 1000)}.git.${committer(this.repo).email}`;
    const headsThread = this.isFirst && (this.hasCover || references.length === 0);
    if (thread === 'deep' || headsThread) references.push(id);
    this.isFirst = false;
    return joinLines([`Message-Id: <${id}>`, ...lines]);
  }

  private get thread(): NonNullable<FormatPatchOptions['thread']> {
    const setting = this.options.thread ?? this.repo.config.get('format.thread') ?? 'none';
    if (setting === 'deep' || setting === 'shallow' || setting === 'none') return setting;
    return parseBool(setting) ? 'shallow' : 'none';
  }
}

/** A line break in a header would start another header, or the body. */
function oneLine(text: string): string {
  if (/[\r\n]/.test(text))
    throw fatal('invalid-argument', `a mail header cannot hold a line break: ${JSON.stringify(text)}`);
  return text;
}
