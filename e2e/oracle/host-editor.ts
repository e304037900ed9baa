import * as fs from 'node:fs';
import { decodeText, encodeText } from '../../worker/primitives/text.ts';
import type { EditRequest } from '../../worker/repository/invocation.ts';
import { sh, temporaryDirectory, type ENV } from './native.ts';

/**
 * A store starts no editor, and asks its host instead. This is a host that has the text edited by the program that
 * the line or its environment names for git. There is none if they name none.
 */
export function hostEditorFor(argv: string[], env: typeof ENV) {
  const setting = (key: string) => argv.findLast((word) => word.startsWith(`${key}=`))?.slice(key.length + 1);
  const forMessages = env.GIT_EDITOR ?? setting('core.editor') ?? env.EDITOR;
  const forTodoLists = env.GIT_SEQUENCE_EDITOR ?? setting('sequence.editor') ?? forMessages;
  if (forTodoLists === undefined) return undefined;

  return async ({ purpose, text }: EditRequest) => {
    const editor = (purpose === 'todo-list' ? forTodoLists : forMessages) ?? ':';
    const directory = temporaryDirectory();
    fs.writeFileSync(`${directory}/text`, encodeText(text));
    sh(directory, `${editor} text`, { env });
    return decodeText(fs.readFileSync(`${directory}/text`));
  };
}
