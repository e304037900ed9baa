import { refusal } from '../../primitives/errors.ts';
import { readText, writeText } from '../../storage/files.ts';
import type { EditRequest, Invocation } from '../invocation.ts';
import { runProcess } from './programs.ts';
import type { Repository } from '../repository.ts';

/** `config --edit` works outside a repository too. */
type Surroundings = Pick<Repository, 'invocation' | 'volume' | 'config'>;

export interface EditOptions {
  /** Variables to add for an editor that is a program. */
  readonly env?: Invocation['env'];
}

/**
 * Has a person edit a text: through the host's callback, or in the bin with git's editor. The text is left
 * in its file, as git leaves it.
 */
export async function editText(
  repo: Surroundings,
  request: EditRequest,
  { env }: EditOptions = {},
): Promise<string> {
  writeText(repo.volume, request.path, request.text);
  const edit = repo.invocation.edit;
  if (edit === undefined || editorOf(repo, request) === ':') return runEditor(repo, request, env);
  const edited = await edit(request);
  writeText(repo.volume, request.path, edited);
  return edited;
}

/** Like `editText`, but it leaves no file behind. */
export async function editScratchText(repo: Surroundings, request: EditRequest): Promise<string> {
  const { edit, programs } = repo.invocation;
  if (edit !== undefined) return edit(request);
  if (programs === undefined) return runEditor(repo, request);
  writeText(repo.volume, request.path, request.text);
  try {
    return runEditor(repo, request);
  } finally {
    if (repo.volume.lstat(request.path)) repo.volume.unlink(request.path);
  }
}

function editorOf(
  { invocation: { env }, config }: Surroundings,
  { purpose }: EditRequest,
): string | undefined {
  const forTodoList =
    purpose === 'todo-list' ? (env.GIT_SEQUENCE_EDITOR ?? config.get('sequence.editor')) : undefined;
  const dumb = env.TERM === undefined || env.TERM === 'dumb';
  const usual = dumb ? env.EDITOR : (env.VISUAL ?? env.EDITOR ?? 'vi');
  return forTodoList ?? env.GIT_EDITOR ?? config.get('core.editor') ?? usual;
}

function runEditor(repo: Surroundings, request: EditRequest, env?: Invocation['env']): string {
  const editor = editorOf(repo, request);
  if (editor === ':' || editor === 'true') return request.text;
  if (repo.invocation.programs === undefined) {
    throw refusal('no-editor', 'this needs an editor, and none is set', {
      hint: 'Give the text with the command, or pass an `onEdit` callback.',
    });
  }
  if (editor === undefined) throw refusal('no-editor', 'Terminal is dumb, but EDITOR unset');
  if (runProcess(repo, editor, [request.path], { shell: true, output: 'terminal', env })?.exitCode !== 0) {
    throw refusal('program-failed', `There was a problem with the editor '${editor}'.`);
  }
  return readText(repo.volume, request.path) ?? '';
}
