import { defined } from '../primitives/errors.ts';
import type { Objects } from '../repository/objects/objects.ts';
import type { ObjectType, Oid, RawObject } from '../repository/objects/oid.ts';
import { SETTINGS } from './wasm-layout.ts';
import { explainCrash, type Instance, type Pointer } from './instance.ts';

/** Where libgit2 gets objects from. */
export type ObjectSource = Pick<Objects, 'read' | 'header'>;

const TYPE_CODES: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };
const NOT_FOUND = -3;
const REPOSITORY = '/scratch';
const OPEN_BARE_WITHOUT_SEARCH = 5;
const BACKEND_BYTES = 128;
const FIRST_PRIORITY = 1000;
/** Memory never shrinks, so an instance that has grown past this is dropped after its command. */
const RETIRING_BYTES = 48 * 1024 * 1024;

/** What one call into libgit2 has lent it, and got back. */
class Job {
  readonly madeUp = new Map<Oid, RawObject>();
  readonly output: Uint8Array[] = [];

  constructor(readonly source: ObjectSource | undefined) {}

  /** Lends an object that is stored nowhere. Its id is a serial number, as nothing checks it. */
  makeUp(type: ObjectType, bytes: Uint8Array): Oid {
    const oid = (this.madeUp.size + 1).toString().padEnd(40, 'f');
    this.madeUp.set(oid, { type, bytes });
    return oid;
  }
}

/** An empty repository inside an instance, which reads objects through callbacks and writes none. */
export class Scratch {
  /** A `git_repository`. */
  readonly repository: Pointer;
  /** A `git_packbuilder_foreach_cb` that adds to the job's output. */
  readonly collectOutput: number;
  private readonly reset: () => void;
  private job: Job | undefined;

  /** `retire` is called when the instance has crashed or grown, and should serve no further command. */
  constructor(
    readonly instance: Instance,
    private readonly retire: () => void,
  ) {
    this.repository = this.openRepository();
    this.addBackend();
    this.collectOutput = instance.functionPointer((data, size, _payload) => {
      defined(this.job).output.push(instance.bytes.slice(data, data + size));
    });
    this.reset = instance.checkpoint();
  }

  /** Runs `work`, and frees all that it allocated in libgit2. */
  run<T>(source: ObjectSource | undefined, work: (job: Job) => T): T {
    this.job = new Job(source);
    try {
      return work(this.job);
    } catch (error) {
      const explained = explainCrash(error);
      if (explained !== error) this.retire();
      throw explained;
    } finally {
      this.job = undefined;
      this.reset();
      if (this.instance.bytes.length > RETIRING_BYTES) this.retire();
    }
  }

  private openRepository(): Pointer {
    const { c, files } = this.instance;
    files.mkdirTree(`${REPOSITORY}/objects`);
    files.mkdirTree(`${REPOSITORY}/refs`);
    files.writeFile(`${REPOSITORY}/HEAD`, 'ref: refs/heads/main\n');
    files.writeFile(`${REPOSITORY}/config`, '[core]\nbare = true\n');
    this.instance.bytes[SETTINGS.verifyHashesOnRead] = 0;
    const path = this.instance.putText(REPOSITORY);
    return this.instance.create((out) => c.git_repository_open_ext(out, path, OPEN_BARE_WITHOUT_SEARCH, 0));
  }

  /** A `git_odb_backend` with `read` and `read_header`. */
  private addBackend(): void {
    const { instance } = this;
    const read = instance.functionPointer((data, size, type, _backend, id) => {
      const { madeUp, source } = defined(this.job);
      const object = madeUp.get(instance.oid(id)) ?? source?.read(instance.oid(id));
      if (object === undefined) return NOT_FOUND;
      instance.setWord(data, instance.put(object.bytes));
      instance.setWord(size, object.bytes.length);
      instance.setWord(type, TYPE_CODES[object.type]);
      return 0;
    });
    const readHeader = instance.functionPointer((size, type, _backend, id) => {
      const header = this.job?.source?.header(instance.oid(id));
      if (header === undefined) return NOT_FOUND;
      instance.setWord(size, header.size);
      instance.setWord(type, TYPE_CODES[header.type]);
      return 0;
    });
    const backend = instance.struct(BACKEND_BYTES, 1, 0, read, 0, readHeader);
    const database = instance.create((out) => instance.c.git_repository_odb__weakptr(out, this.repository));
    instance.check(instance.c.add_backend_internal(database, backend, FIRST_PRIORITY, 0, 0n));
  }
}
