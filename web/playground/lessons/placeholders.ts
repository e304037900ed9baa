// `{{id $lost}}` and `{{reflog $lost}}` in a lesson's text and lines: names of a commit that are true at the moment.
import { shortId } from '../text.ts';
import { movesOfHead, type Subject } from './checks/subject.ts';
import type { Lesson } from './lesson.ts';

const PLACEHOLDER = /\{\{(id|reflog) ([^\s"]+?)\}\}(?!\})/g;

/** The revision of each placeholder in a text. */
export function revisionsIn(text: string): string[] {
  return [...text.matchAll(PLACEHOLDER)].map(([, , revision = '']) => revision);
}

/** What each placeholder in the lesson stands for. One whose commit does not exist is left out. */
export async function readPlaceholders(lesson: Lesson, subject: Subject): Promise<Map<string, string>> {
  const values = new Map<string, string>();
  for (const [written, form, revision = ''] of JSON.stringify(lesson).matchAll(PLACEHOLDER)) {
    const commit = await subject.commit(revision);
    if (commit === undefined || values.has(written)) continue;
    const moves = form === 'reflog' ? (await movesOfHead(subject.place)).reverse() : [];
    const movesAgo = moves.findIndex((line) => line.split(' ')[1] === commit.oid);
    values.set(written, movesAgo < 0 ? shortId(commit.oid) : `HEAD@{${movesAgo}}`);
  }
  return values;
}

export function fillPlaceholders(text: string, values: ReadonlyMap<string, string>): string {
  return text.replace(PLACEHOLDER, (written) => values.get(written) ?? '…');
}
