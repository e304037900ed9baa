import { fatal, GitError, refusal } from '../primitives/errors.ts';
import { encodeTag, type Signature } from '../repository/objects/commit.ts';
import { formatDate } from '../primitives/dates/format.ts';
import { editText } from '../repository/programs/editor.ts';
import { committer } from '../repository/commits/identity.ts';
import { signatureOf } from '../repository/commits/signing.ts';
import type { ObjectType, Oid } from '../repository/objects/oid.ts';
import { splitMessage } from '../history/refs/fields-object.ts';
import { isValidRefName, TAGS } from '../repository/refs/names.ts';
import { filterRefs, soundRefs } from '../history/refs/selection.ts';
import { sortRefs } from '../history/refs/sorting.ts';
import type { Ref } from '../repository/refs/refs.ts';
import type { Repository } from '../repository/repository.ts';
import { resolveRevision } from '../history/revisions/revisions.ts';
import { commentCharOf, stripSpace } from '../repository/commits/message.ts';
import { removeRecursively } from '../storage/files.ts';
import type { ListRefOptions } from './for-each-ref.ts';
import { writeObject } from '../repository/objects/write.ts';

export interface CreateTagOptions {
  readonly name: string;
  /** By default, HEAD. */
  readonly target?: string;
  /** Makes an annotated tag. */
  readonly message?: string;
  /** Makes an annotated tag, whose message a person edits. */
  readonly edit?: boolean;
  /** What is taken out of the message. By default `strip`: comments and needless space. */
  readonly cleanup?: 'verbatim' | 'whitespace' | 'strip';
  /** Whether it is signed, or with which key. A store signs with `programs.sign`. By default `tag.gpgSign`. */
  readonly sign?: boolean | string;
  /** Replaces a tag that exists. */
  readonly force?: boolean;
  /** Whether the tag gets a reflog. */
  readonly createReflog?: boolean;
}

export interface CreatedTag {
  /** What the tag's ref points at: for an annotated tag, the tag object. */
  readonly oid: string;
  /** What a tag that was replaced pointed at. */
  readonly previous: string | undefined;
}

export interface DeleteTagOptions {
  readonly names: readonly string[];
}

export interface DeletedTag {
  readonly name: string;
  /** What it pointed at. */
  readonly oid: string;
}

export interface ListedTag {
  readonly name: string;
  /** For an annotated tag, the tag object. */
  readonly oid: string;
  /** The object that it leads to in the end. Undefined if that is missing. */
  readonly target: string | undefined;
  /** Only an annotated tag has one. */
  readonly message?: string;
  /** Who made an annotated tag, and when. */
  readonly tagger?: Signature;
}

/** Gives an object a name in `refs/tags`. */
export async function createTag(repo: Repository, options: CreateTagOptions): Promise<CreatedTag> {
  const { name, target = 'HEAD' } = options;
  const object = resolveRevision(repo, target);
  if (object === undefined) throw fatal('unknown-revision', `Failed to resolve '${target}' as a valid ref.`);
  if (name.startsWith('-') || !isValidRefName(TAGS + name))
    throw fatal('invalid-name', `'${name}' is not a valid tag name.`);
  const previous = repo.refs.resolve(TAGS + name);
  if (previous !== undefined && !options.force) throw fatal('already-exists', `tag '${name}' already exists`);

  const sign = signingOf(repo, options);
  const annotated = options.message !== undefined || options.edit || sign !== false;
  const type = repo.objects.typeOf(object);
  if (type === undefined) {
    const problem = `cannot update ref '${TAGS}${name}': trying to write ref '${TAGS}${name}' with nonexistent object ${object}`;
    throw fatal('missing-object', annotated ? 'bad object type.' : problem);
  }
  repo.refs.checkWritable(TAGS + name);
  const oid = annotated ? await writeTagObject(repo, { ...options, sign }, object, type, previous) : object;
  repo.refs.update(TAGS + name, oid, reflogMessage(repo, object, type), options);
  return { oid, previous };
}

function signingOf({ config }: Repository, { sign, message, edit }: CreateTagOptions): boolean | string {
  if (sign !== undefined) return sign;
  if (config.bool('tag.gpgSign')) return true;
  const annotated = message !== undefined || edit === true;
  return annotated && config.bool('tag.forceSignAnnotated') === true;
}

async function writeTagObject(
  repo: Repository,
  options: CreateTagOptions,
  object: Oid,
  type: ObjectType,
  previous: Oid | undefined,
): Promise<Oid> {
  const { name, cleanup = 'strip', sign } = options;
  if (type === 'tag' && repo.config.bool('advice.nestedTag') !== false) {
    repo.invocation.warn({ kind: 'nested-tag', name, target: options.target });
  }
  const tagger = committer(repo);
  const path = `${repo.gitDir}/TAG_EDITMSG`;
  const edits = options.edit || options.message === undefined;
  const written = edits ? await editMessage(repo, options, path, previous) : (options.message ?? '');
  const message =
    cleanup === 'verbatim'
      ? written
      : stripSpace(written, cleanup === 'strip' ? commentCharOf(repo.config) : undefined);
  if (message === '' && options.message === undefined) throw fatal('empty-message', 'no tag message?');
  const tag = { object, type, name, tagger, message };
  if (sign)
    tag.message += `${await signatureOf(repo, encodeTag(tag), sign === true ? undefined : sign, 'tag')}\n`;
  removeRecursively(repo.volume, path);
  return writeObject(repo.objects, 'tag', encodeTag(tag));
}

async function editMessage(
  repo: Repository,
  { name, message, cleanup = 'strip' }: CreateTagOptions,
  path: string,
  previous: Oid | undefined,
): Promise<string> {
  const comment = commentCharOf(repo.config);
  const fate = cleanup === 'strip' ? 'dropped' : 'kept, unless you remove them';
  const prompt = `\n${comment} Write a message for the tag '${name}'. Lines that start with '${comment}' are ${fate}.\n`;
  const earlier =
    previous && repo.objects.typeOf(previous) === 'tag' ? repo.objects.readTag(previous).message : undefined;
  try {
    return await editText(repo, {
      purpose: 'tag-message',
      path,
      text: message ?? (earlier && splitMessage(earlier).unsigned) ?? prompt,
    });
  } catch (error) {
    if (!(error instanceof GitError) || error.exitCode !== 1) throw error;
    throw refusal(error.code, error.message, {
      stderr: `${error.stderr}Please supply the message using either -m or -F option.\n`,
    });
  }
}

function reflogMessage(repo: Repository, object: Oid, type: ObjectType): string {
  const action = repo.invocation.env.GIT_REFLOG_ACTION ?? `tag: tagging ${repo.abbreviate(object)}`;
  if (type !== 'commit') return `${action} (${type === 'tag' ? 'other tag' : type} object)`;
  const { message, committer } = repo.objects.readCommit(object);
  const day = formatDate(repo.invocation, { time: committer.time, zone: '+0000' }, 'short');
  return `${action} (${message.trimStart().split('\n', 1).join('')}, ${day})`;
}

/** Deletes tags: all of them, or none. */
export function deleteTags(repo: Repository, { names }: DeleteTagOptions): DeletedTag[] {
  const tags = names.map((name) => {
    const oid = repo.refs.resolve(TAGS + name);
    if (oid === undefined) throw missingTag(name);
    return { name, oid };
  });
  repo.refs.delete(...names.map((name) => TAGS + name));
  return tags;
}

export function missingTag(name: string): GitError {
  return refusal('not-found', `tag '${name}' not found.`);
}

/** Lists tags. Patterns are matched against the name without `refs/tags/`, and `sort` outranks `tag.sort`. */
export function listTags(repo: Repository, options: ListRefOptions = {}): ListedTag[] {
  return tagRefs(repo, options).map(({ name, oid }) => {
    const { message, tagger } = repo.objects.typeOf(oid) === 'tag' ? repo.objects.readTag(oid) : {};
    return { name: name.slice(TAGS.length), oid, target: repo.objects.peel(oid), message, tagger };
  });
}

export function tagRefs(repo: Repository, options: ListRefOptions): Ref[] {
  const refs = filterRefs(repo, soundRefs(repo, TAGS), options, 'short');
  return sortRefs(
    repo,
    refs,
    [...repo.config.getAll('tag.sort'), ...(options.sort ?? [])],
    options.ignoreCase,
  );
}
