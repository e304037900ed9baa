import type { Git } from '../../client/index.ts';
import { removeTree } from '../files.ts';
import { Place } from '../session/place.ts';
import { Shell } from '../shell/shell.ts';
import type { Push } from './lesson.ts';

/** The teammate's clone, which is there only while a push is made. */
const CLONE = '/.teammate';

/** Runs a push's lines in a fresh clone of the remote, and gives its marks. The first line that fails is thrown. */
export async function pushAs(
  git: Git,
  name: string,
  push: Push,
  remote: string | undefined,
): Promise<Record<string, string>> {
  if (remote === undefined) throw new Error('the lesson has no remote');
  const email = `${name.toLowerCase().replace(/[^a-z\d]+/g, '.')}@example.com`;
  const env = {
    GIT_AUTHOR_NAME: name,
    GIT_AUTHOR_EMAIL: email,
    GIT_COMMITTER_NAME: name,
    GIT_COMMITTER_EMAIL: email,
  };
  await removeTree(git.fs.promises, CLONE);
  try {
    await new Place(git, '/').output(['clone', '--', remote, CLONE]);
    const shell = new Shell(git, CLONE, CLONE, { undoable: false });
    for (const line of push.lines) {
      let output = '';
      const write = (text: string): void => void (output += text);
      const exitCode = await shell.run(line, { write, env, onEdit: ({ text }) => text });
      if (exitCode !== 0) throw new Error(`${line}\n${output}`.trim());
    }
    return await resolveMarks(push.marks, [new Place(git, CLONE)], 'the push');
  } finally {
    await removeTree(git.fs.promises, CLONE);
  }
}

/** The commit of each mark, from the first of the repositories that knows its revision. */
export async function resolveMarks(
  marks: Push['marks'],
  places: readonly Place[],
  moment: string,
): Promise<Record<string, string>> {
  const oids: Record<string, string> = {};
  for (const [name, revision] of Object.entries(marks ?? {})) {
    let oid: string | undefined;
    for (const place of places) oid ??= await place.commit(revision);
    if (oid === undefined) throw new Error(`marks.${name}: ${revision} names no commit after ${moment}`);
    oids[name] = oid;
  }
  return oids;
}
