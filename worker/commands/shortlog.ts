import type { Repository } from '../repository/repository.ts';
import { Mailmap } from './log/mailmap.ts';
import { compareText } from '../primitives/text.ts';
import { parseSignature } from '../repository/objects/commit.ts';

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
  if (!/<.*>/.test(text)) return text;
  const person = mailmap.proper(parseSignature(text));
  return withEmail ? `${person.name} <${person.email}>` : person.name;
}
