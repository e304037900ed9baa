import { resolvePath } from '../../primitives/path.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { expandUserPath } from '../../repository/config/config.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import { lowerAscii } from '../../primitives/patterns/wildmatch.ts';
import { readText } from '../../storage/files.ts';

interface Person {
  readonly name: string;
  readonly email: string;
}

/** The proper names and addresses of people, by gitmailmap(5). It is read when first asked. */
export class Mailmap {
  private loaded: Map<string, Partial<Person>> | undefined;

  constructor(private readonly repo: Repository) {}

  proper<T extends Person>(person: T): T {
    const entries = (this.loaded ??= this.load());
    if (entries.size === 0) return person;
    return {
      ...person,
      ...(entries.get(keyOf(person.email, person.name)) ?? entries.get(keyOf(person.email))),
    };
  }

  /** Changes whenever `proper` would give another answer. */
  get fingerprint(): string {
    return JSON.stringify(this.texts());
  }

  private load(): Map<string, Partial<Person>> {
    const entries = new Map<string, Partial<Person>>();
    for (const line of this.texts().flatMap((text) => splitLines(text ?? ''))) {
      const [, name, email, oldName, oldEmail] =
        /^(?!#)([^<]*)<([^>]+)>(?:([^<]*)<([^>]*)>)?/.exec(line) ?? [];
      if (email === undefined) continue;
      const key = keyOf(oldEmail ?? email, oldName?.trim());
      const earlier = oldName?.trim() ? undefined : entries.get(key);
      entries.set(key, {
        ...earlier,
        ...(name?.trim() && { name: name.trim() }),
        ...(oldEmail !== undefined && { email }),
      });
    }
    return entries;
  }

  /** The weakest first. The file in the work tree is not read through a symlink. */
  private texts(): (string | undefined)[] {
    const { repo } = this;
    const { config, volume, objects, workTree, invocation } = repo;
    const blobName = config.get('mailmap.blob') ?? (repo.isBare ? 'HEAD:.mailmap' : undefined);
    const blob = blobName && resolveRevision(repo, blobName);
    const file = config.get('mailmap.file');
    const own = `${workTree}/.mailmap`;
    return [
      workTree !== undefined && volume.lstat(own)?.type === 'file' ? readText(volume, own) : undefined,
      blob && objects.typeOf(blob) === 'blob' ? decodeText(objects.readBlob(blob)) : undefined,
      file && readText(volume, resolvePath(workTree ?? invocation.cwd, expandUserPath(invocation, file))),
    ];
  }
}

function keyOf(email: string, name = ''): string {
  return lowerAscii(`${email}\n${name}`);
}
