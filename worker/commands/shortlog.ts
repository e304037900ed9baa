import type { Visit, WalkOptions } from '../history/walk-options.ts';
import { Walk } from '../history/walk.ts';
import { compareText, splitLines } from '../primitives/text.ts';
import { trailersFormat } from '../repository/commits/message-format.ts';
import type { Pacer } from '../repository/long-read.ts';
import { parseSignature, subjectOf, type Signature } from '../repository/objects/commit.ts';
import type { Repository } from '../repository/repository.ts';
import { Mailmap } from './log/mailmap.ts';

/** A commit's line, and the groups that it counts towards, such as its author. */
export interface ShortlogItem {
  readonly subject: string;
  readonly groups: readonly string[];
}

export interface ShortlogGroup {
  readonly name: string;
  /** The oldest first. */
  readonly subjects: readonly string[];
}

/** What puts a commit into groups: a person, each value of one of its trailers, or any text that is made of it. */
export type Grouping =
  | { readonly by: 'author' | 'committer' }
  | { readonly by: 'trailer'; readonly key: string }
  | { readonly by: 'text'; readonly textOf: (visit: Visit) => string };

export interface ShortlogOptions {
  readonly walk: WalkOptions;
  readonly groupings: readonly Grouping[];
  /** Whether a person's group is named with the address too. */
  readonly email: boolean | undefined;
  /** The text whose first paragraph stands for a commit. */
  readonly textOf: (visit: Visit) => string;
}

/** The commits of a walk, each with its groups. */
export async function itemsInHistory(
  repo: Repository,
  { walk, groupings, email, textOf }: ShortlogOptions,
  pacer: Pacer,
): Promise<ShortlogItem[]> {
  const mailmap = new Mailmap(repo);
  const groupers = groupings.map((grouping) => grouperFor(repo, mailmap, grouping, email));
  const items: ShortlogItem[] = [];
  await pacer.each(new Walk(repo, walk).steps(), (visit) => {
    items.push({
      subject: subjectOf(textOf(visit)) || '<none>',
      groups: groupers.flatMap((groupsOf) => groupsOf(visit)),
    });
  });
  return items;
}

function grouperFor(
  { config }: Repository,
  mailmap: Mailmap,
  grouping: Grouping,
  withEmail: boolean | undefined,
): (visit: Visit) => string[] {
  if (grouping.by === 'text') return (visit) => [grouping.textOf(visit)];
  if (grouping.by !== 'trailer')
    return ({ node }) => [personName(mailmap, node.commit[grouping.by], withEmail)];
  const valuesIn = trailersFormat(config, `key=${grouping.key},valueonly,unfold`);
  return ({ node }) => {
    const values = splitLines(valuesIn?.(node.commit.message) ?? '').filter(Boolean);
    return values.map((value) => groupName(mailmap, value, withEmail));
  };
}

/** Gathers commits, which come newest first, in groups. Those are in order of name, or the largest first. */
export function groupCommits(items: readonly ShortlogItem[], order: 'name' | 'size'): ShortlogGroup[] {
  const subjectsByName = new Map<string, string[]>();
  for (const { subject, groups } of items.toReversed()) {
    const plain = subject.trim().replace(/^\[PATCH[^\]]*\]\s*/, '');
    for (const name of new Set(groups)) {
      const subjects = subjectsByName.get(name) ?? [];
      subjects.push(plain);
      subjectsByName.set(name, subjects);
    }
  }
  const groups = Array.from(subjectsByName, ([name, subjects]) => ({ name, subjects }));
  groups.sort((a, b) => compareText(a.name, b.name));
  return order === 'size' ? groups.sort((a, b) => b.subjects.length - a.subjects.length) : groups;
}

/** The commits in the output of `git log`, each in the group of its author or its committer. */
export function itemsInLog(
  repo: Repository,
  log: string,
  { role, email }: { role: 'author' | 'committer'; email: boolean | undefined },
): ShortlogItem[] {
  const mailmap = new Mailmap(repo);
  const header = role === 'author' ? 'Author:|author' : 'Commit:|committer';
  const entries = log.matchAll(new RegExp(`^(?:${header}) +(.*<.*>.*)\\n(?:.+\\n)*\\n*(.*)`, 'gm'));
  return Array.from(entries, ([, who = '', subject = '']) => ({
    subject,
    groups: [groupName(mailmap, who, email)],
  }));
}

/** The group for a text. If that is a person with an address, the mailmap says who it is. */
export function groupName(mailmap: Mailmap, text: string, withEmail: boolean | undefined): string {
  return /<.*>/.test(text) ? personName(mailmap, parseSignature(text), withEmail) : text;
}

function personName(mailmap: Mailmap, person: Signature, withEmail: boolean | undefined): string {
  const { name, email } = mailmap.proper(person);
  return withEmail ? `${name} <${email}>` : name;
}
