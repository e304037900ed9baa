import { fatal } from '../../primitives/errors.ts';
import { singleQuoted, splitWords } from '../../primitives/shell-words.ts';
import { joinLines } from '../../primitives/text.ts';
import { encodeIndex } from '../../repository/index/format.ts';
import type { Index } from '../../repository/index/index.ts';
import type { Repository } from '../../repository/repository.ts';
import { parseWhitespaceAction } from '../apply.ts';
import type { PatchFitting } from '../apply/options.ts';
import { StateFiles } from '../combining/state-files.ts';
import type { PatchInMail } from './mail.ts';
import type { AmSettings } from './options.ts';

export type MailAuthor = Pick<PatchInMail, 'name' | 'email' | 'date'>;

const KEEP_LETTERS = { all: 't', 'non-patch': 'b', none: 'f' } as const;

/** The folder `rebase-apply`, in which git and we keep a series that is being applied. */
export class AmState extends StateFiles {
  constructor(private readonly repository: Repository) {
    super(repository, 'rebase-apply');
  }

  /** The state of the series that has stopped. */
  static stopped(repo: Repository): AmState {
    const state = new AmState(repo);
    if (state.has('rebasing'))
      throw fatal('operation-in-progress', 'a rebase is in progress, not an am session', {
        hint: 'Use `git rebase` to go on with it.',
      });
    if (!state.has('next') || !state.has('last'))
      throw fatal('no-operation-in-progress', 'Resolve operation not in progress, we are not resuming.');
    return state;
  }

  begin(mails: readonly string[], settings: AmSettings, quiet: boolean): void {
    mails.forEach((mail, at) => this.write(mailName(at + 1), mail));
    const flags = {
      threeway: settings.threeWay,
      quiet,
      sign: settings.signoff,
      utf8: true,
      messageid: settings.messageId,
    };
    for (const [name, isSet] of Object.entries(flags)) this.writeLine(name, isSet ? 't' : 'f');
    this.writeLine('keep', KEEP_LETTERS[settings.keepSubject ?? 'none']);
    const scissors = settings.scissors ? 't\n' : 'f\n';
    this.write('scissors', settings.scissors === undefined ? '' : scissors);
    this.write('quoted-cr', settings.quotedCr ? `${settings.quotedCr}\n` : '');
    const words = fittingWords(settings).map((word) => ` ${singleQuoted(word)}`);
    this.write('apply-opt', words.length > 0 ? `${words.join('')}\n` : '');
    this.write('applying', '');
    this.writeLine('last', mails.length);
    this.moveTo(1);
  }

  get settings(): AmSettings {
    const { config } = this.repository;
    const isSet = (name: string): boolean => this.line(name) === 't';
    const quotedCr = this.line('quoted-cr') || config.get('mailinfo.quotedCr');
    return {
      ...fittingFrom(splitWords(this.line('apply-opt') ?? '') ?? []),
      threeWay: isSet('threeway'),
      signoff: isSet('sign'),
      messageId: isSet('messageid'),
      keepSubject: (['all', 'non-patch'] as const).find((it) => KEEP_LETTERS[it] === this.line('keep')),
      scissors: this.line('scissors') ? isSet('scissors') : config.bool('mailinfo.scissors'),
      quotedCr: (['nowarn', 'strip'] as const).find((it) => it === quotedCr) ?? 'warn',
    };
  }

  get position(): number {
    return Number(this.line('next'));
  }

  get total(): number {
    return Number(this.line('last'));
  }

  get mail(): string | undefined {
    return this.read(mailName(this.position));
  }

  /** Goes on to a mail, and notes where HEAD is, so that an abort can tell whether it has been moved since. */
  moveTo(position: number): void {
    const head = this.repository.refs.resolve('HEAD');
    this.remove('author-script', 'final-commit');
    this.write('abort-safety', head === undefined ? '' : `${head}\n`);
    this.writeLine('next', position);
  }

  saveParts({ name, email, subject, date, body, patch }: PatchInMail): void {
    const info = Object.entries({ Author: name, Email: email, Subject: subject, Date: date });
    this.write('info', joinLines([...info.filter(([, value]) => value).map((pair) => pair.join(': ')), '']));
    this.write('msg', body);
    this.write('patch', patch);
  }

  saveCommit({ name, email, date }: MailAuthor, message: string): void {
    const values = Object.entries({ NAME: name, EMAIL: email, DATE: date });
    this.write(
      'author-script',
      joinLines(values.map(([key, value]) => `GIT_AUTHOR_${key}=${singleQuoted(value)}`)),
    );
    this.write('final-commit', message);
  }

  /** Keeps the index in which a patch meets the blobs that it was made from, where git does. */
  saveMergeIndex(index: Index): void {
    this.repository.volume.writeFile(this.path('patch-merge-index'), encodeIndex(index));
  }

  get author(): MailAuthor {
    const words = splitWords(this.required('author-script').replaceAll('\n', ' ')) ?? [];
    const valueOf = (key: string): string =>
      words.find((word) => word.startsWith(`GIT_AUTHOR_${key}=`))?.replace(/^\w+=/, '') ?? '';
    return { name: valueOf('NAME'), email: valueOf('EMAIL'), date: valueOf('DATE') };
  }

  get message(): string {
    return this.required('final-commit');
  }

  shownPath(name?: string): string {
    return this.repository.displayPath(this.path(name));
  }

  private required(name: string): string {
    const text = this.read(name);
    if (text !== undefined) return text;
    throw fatal('not-found', `cannot resume: ${this.shownPath(name)} does not exist.`, {
      hint: 'This mail could not be read. Leave it out with `git am --skip`, or give up with `git am --abort`.',
    });
  }
}

export function mailName(position: number): string {
  return String(position).padStart(4, '0');
}

/** The options as git keeps them: the words that it would hand to `git apply`. */
function fittingWords(fitting: PatchFitting): string[] {
  const valued = {
    '--whitespace=': fitting.whitespace,
    '--directory=': fitting.directory,
    '-C': fitting.leastContext,
    '-p': fitting.strip,
  };
  return [
    ...Object.entries(valued).flatMap(([name, value]) => (value === undefined ? [] : `${name}${value}`)),
    ...(fitting.filters ?? []).map(({ action, pattern }) => `--${action}=${pattern}`),
    ...(fitting.ignoreWhitespace ? ['--ignore-whitespace'] : []),
    ...(fitting.reject ? ['--reject'] : []),
  ];
}

function fittingFrom(words: readonly string[]): PatchFitting {
  const valueOf = (name: string): string | undefined =>
    words.findLast((word) => word.startsWith(name))?.slice(name.length);
  const numberOf = (name: string): number | undefined => (valueOf(name) ? Number(valueOf(name)) : undefined);
  const whitespace = valueOf('--whitespace=');
  return {
    whitespace: whitespace === undefined ? undefined : parseWhitespaceAction(whitespace),
    directory: valueOf('--directory='),
    leastContext: numberOf('-C'),
    strip: numberOf('-p'),
    filters: words.flatMap((word) => {
      const [, action, pattern = ''] = /^--(include|exclude)=(.*)/s.exec(word) ?? [];
      return action === 'include' || action === 'exclude' ? { action, pattern } : [];
    }),
    ignoreWhitespace:
      words.includes('--ignore-whitespace') || words.includes('--ignore-space-change') || undefined,
    reject: words.includes('--reject'),
  };
}
