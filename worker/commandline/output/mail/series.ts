// The mails of git-format-patch(1).

import { signedOff } from '../../../commands/am/signoff.ts';
import {
  baseOfSeries,
  patchFileName,
  rangeEndsOf,
  seriesOf,
  type FormatPatchOptions,
  type PatchMail,
  type Series,
} from '../../../commands/format-patch.ts';
import { firstLineOf } from '../../../commands/combining/pick.ts';
import { Mailmap } from '../../../commands/log/mailmap.ts';
import { groupCommits, groupName } from '../../../commands/shortlog.ts';
import { compareTrees } from '../../../diff/compare.ts';
import { expectChangesOf } from '../../../diff/expected-history.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { selectPairs } from '../../../diff/select.ts';
import { formatDate } from '../../../primitives/dates/format.ts';
import { encodeText, joinLines } from '../../../primitives/text.ts';
import { committer } from '../../../repository/commits/identity.ts';
import { reencoded } from '../../../repository/commits/new-commit.ts';
import { subjectOf, type Commit, type Signature } from '../../../repository/objects/commit.ts';
import { ZERO_OID, type Oid } from '../../../repository/objects/oid.ts';
import { listLeaves } from '../../../repository/objects/tree-walk.ts';
import { parsePathspec } from '../../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../../repository/repository.ts';
import { Cli, type Terminal } from '../../cli.ts';
import { DiffPrinter, formatDiff } from '../diff.ts';
import type { DiffRequest } from '../diff/read-options.ts';
import { emailText } from '../log/email.ts';
import { Facts } from '../log/facts.ts';
import { notesRefsFor, notesText } from '../log/notes.ts';
import { wrapText } from '../log/wrap.ts';
import { configuredNotes, configuredSignature, describedCover } from './defaults.ts';
import { Envelopes } from './envelopes.ts';

const MAIL_WIDTH = 72;
const GIT_VERSION = '2.39.5';

const NO_TERMINAL: Terminal = {
  interactive: false,
  columns: MAIL_WIDTH,
  write: () => undefined,
  readLine: () => Promise.resolve(undefined),
  readAll: () => Promise.resolve(new Uint8Array()),
};

/** How a series shows its changes. */
export type SeriesDiff = Pick<DiffRequest, 'compare' | 'selection' | 'format'>;

/** The typed call: a mail for each commit. It writes no file. */
export async function formatPatches(repo: Repository, options: FormatPatchOptions): Promise<PatchMail[]> {
  const series = await seriesOf(repo, rangeEndsOf(repo, options.revisions), options);
  const format = { patch: true, stat: true, summary: true, binary: true, prefixes: ['a/', 'b/'] } as const;
  const diff = { compare: {}, selection: { renames: { detect: 'renames' } }, format } as const;
  return new SeriesWriter(new Cli(repo.invocation, NO_TERMINAL), series, options, diff).mails();
}

export class SeriesWriter {
  private readonly repo: Repository;
  private readonly commits: readonly Commit[];
  private readonly diffs: DiffPrinter;
  private readonly hasCover: boolean;
  private readonly envelopes: Envelopes;
  private readonly facts: Facts;

  constructor(
    private readonly cli: Cli,
    private readonly series: Series,
    private readonly options: FormatPatchOptions,
    private readonly diff: SeriesDiff,
  ) {
    const { config } = cli;
    const { statLayout } = diff.format;
    const { commits } = series;
    this.commits = commits;
    this.repo = cli.repo;
    this.diffs = new DiffPrinter(cli, {
      ...diff.format,
      color: false,
      // A patch of converted text could not be applied.
      text: { ...diff.format.text, textconv: diff.format.text?.textconv ?? false },
      statLayout: { ...statLayout, width: statLayout?.width || MAIL_WIDTH },
    });
    const usualCover = (): boolean | undefined =>
      config.get('format.coverLetter') === 'auto' ? commits.length > 1 : config.bool('format.coverLetter');
    this.hasCover = Boolean(options.coverLetter ?? usualCover());
    this.envelopes = new Envelopes(this.repo, options, commits.length, this.hasCover);
    const { notes = configuredNotes(config) } = options;
    const names = notes === true ? [''] : notes || [];
    this.facts = new Facts(cli, { notes: notesRefsFor(this.repo, names) });
  }

  async mails(): Promise<PatchMail[]> {
    const { repo, commits, options } = this;
    const last = commits.at(-1);
    if (last === undefined) return [];
    await this.diffs.prepare();
    expectChangesOf(repo, () => commits, undefined);
    const mails: PatchMail[] = [];
    let base = this.baseLine();
    const add = (number: number, title: string, commit: Oid | undefined, text: string): void => {
      const name = patchFileName(repo, number, title, options);
      mails.push({ name, commit, bytes: encodeText(text && text + base + this.signature) });
      if (text !== '') base = '';
    };
    if (this.hasCover) add(0, 'cover-letter', undefined, await this.coverLetter(last));
    commits.forEach((commit, at) => {
      const number = (options.startNumber ?? 1) + at;
      add(number, firstLineOf(commit), commit.oid, this.patchMail(commit, number));
    });
    return mails;
  }

  private patchMail(commit: Commit, number: number): string {
    const { repo, options } = this;
    const pairs = this.pairsBetween(commit.parents[0], commit.oid);
    const threading = this.envelopes.threading(commit.oid);
    if (pairs.length === 0 && !options.keepEmpty) return '';

    const signs = options.signoff ?? repo.config.bool('format.signOff');
    const message = signs
      ? signedOff(repo.config, commit.message, committer(repo), 'anywhere')
      : commit.message;
    const { author } = commit;
    const sender = this.envelopes.sender ?? author;
    const isForwarded = sender.name !== author.name || sender.email !== author.email;
    const head = emailText(sender, this.dateOf(author), message, false, {
      prefix: this.envelopes.subjectPrefix(number),
      headers: this.envelopes.addressing,
      opening: isForwarded ? `From: ${author.name} <${author.email}>\n\n` : '',
    });
    const text = this.firstLine(commit.oid) + threading + reencoded(repo, head, 'output');
    const notes = notesText(this.facts.notesOn(commit.oid));
    const commentary = notes && `---\n${notes}`;
    if (pairs.length === 0) return text + commentary;
    const divider = this.diffs.style.stat && notes === '' ? '---\n' : '\n';
    return text + commentary + divider + this.diffs.text(pairs);
  }

  private async coverLetter(last: Commit): Promise<string> {
    const { repo, commits, options } = this;
    const given = typeof options.coverLetter === 'object' ? options.coverLetter : {};
    const described = describedCover(repo.config, this.series.description, options);
    const subject = given.subject ?? described.subject ?? '*** SUBJECT HERE ***';
    const body = given.body ?? described.body ?? '*** BLURB HERE ***';
    const me = committer(repo);
    const head = emailText(this.envelopes.sender ?? me, this.dateOf(me), `${subject}\n\n${body}\n`, false, {
      prefix: this.envelopes.subjectPrefix(0),
      headers: this.envelopes.addressing,
      isEightBit: commits.some((it) => /[^\0-\x7f]/.test(it.message + it.author.name + it.committer.name)),
    });
    return `${this.firstLine(last.oid)}${this.envelopes.threading('cover')}${head}\n${this.shortlog()}${await this.overallStat(last)}`;
  }

  private shortlog(): string {
    const mailmap = new Mailmap(this.repo);
    const items = this.commits.toReversed().map(({ author, message }) => ({
      subject: subjectOf(message),
      groups: [groupName(mailmap, `${author.name} <${author.email}>`, false)],
    }));
    const wrapping = { width: MAIL_WIDTH, firstIndent: 2, laterIndent: 4 };
    const groups = groupCommits(items, 'name').map(({ name, subjects }) =>
      joinLines([
        `${name} (${subjects.length}):`,
        ...subjects.map((it) => wrapText(it, wrapping).trimEnd()),
        '',
      ]),
    );
    return groups.join('');
  }

  /** Only a series that starts from one commit has a table of all its changes. */
  private async overallStat(last: Commit): Promise<string> {
    const inSeries = new Set(this.commits.map(({ oid }) => oid));
    const starts = new Set(
      this.commits.flatMap(({ parents }) => parents).filter((oid) => !inSeries.has(oid)),
    );
    if (starts.size !== 1) return '';
    const format = { ...this.diffs.style, patch: false, stat: true, summary: true };
    return `${await formatDiff(this.cli, this.pairsBetween([...starts][0], last.oid), format)}\n`;
  }

  private pairsBetween(from: Oid | undefined, to: Oid): FilePair[] {
    const { repo, diff } = this;
    const paths = parsePathspec(repo, this.options.paths ?? []);
    const oldTree = repo.objects.treeOf(from);
    const pairs = compareTrees(repo, oldTree, repo.objects.treeOf(to), { ...diff.compare, paths });
    return selectPairs(this.diffs.differ, pairs, diff.selection, () =>
      listLeaves(repo.objects, oldTree, paths),
    );
  }

  private baseLine(): string {
    const [first] = this.commits;
    const base = first && baseOfSeries(this.repo, first, this.options.base);
    return base === undefined ? '' : `\nbase-commit: ${base}\n`;
  }

  private get signature(): string {
    const { signature = configuredSignature(this.repo) ?? GIT_VERSION } = this.options;
    return signature && `-- \n${signature.replace(/\n$/, '')}\n\n`;
  }

  /** The date is a fixed one, by which tools know the format. */
  private firstLine(oid: Oid): string {
    return `From ${this.options.zeroCommit ? ZERO_OID : oid} Mon Sep 17 00:00:00 2001\n`;
  }

  private dateOf(who: Signature): string {
    return formatDate(this.repo.invocation, who, 'rfc');
  }
}
