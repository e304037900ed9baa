/** The calls of `git.fs` on the real disk. Node carries them out, so results and error codes are its own. */
import type { Stats } from 'node:fs';
import { joinPath, resolvePath } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import type {
  FileType,
  FsCall,
  FsEntry,
  FsResult,
  FsStat,
  FsValue,
  ListOptions,
  ReadOptions,
  WriteOptions,
} from '../storage/fs-protocol.ts';
import { VolumeError } from '../storage/volume.ts';

const fs = process.getBuiltinModule('fs');

/** A relative path starts at `cwd`. */
export function callDisk(call: FsCall, cwd: string): FsResult {
  const path = resolvePath(cwd, call.path);
  try {
    return { ok: true, value: perform(call, path, 'to' in call ? resolvePath(cwd, call.to) : path) };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return { ok: false, code, message, path };
  }
}

function perform(call: FsCall, path: string, to: string): FsValue {
  switch (call.method) {
    case 'readFile':
      return readFile(path, call);
    case 'readdir': {
      const entries = entriesBelow(path, '', call);
      return call.details ? entries : entries.map((entry) => entry.path);
    }
    case 'readlink':
      return fs.readlinkSync(path);
    case 'realpath':
      return fs.realpathSync.native(path);
    case 'stat':
      requireSameFile(path, call.ino);
      return statOf(fs.statSync(path));
    case 'lstat':
      return statOf(fs.lstatSync(path));
    case 'du':
      return sizeBelow(path);
    case 'mkdir':
      return fs.mkdirSync(path, { mode: call.mode ?? 0o777, recursive: call.recursive ?? false });
    case 'access':
      return void fs.accessSync(path, call.toExecute ? fs.constants.X_OK : fs.constants.F_OK);
    case 'writeFile':
      return void fs.writeFileSync(path, call.data, { mode: call.mode ?? 0o666, flag: flagOf(call) });
    case 'unlink':
      return void fs.unlinkSync(path);
    case 'rm':
      return void fs.rmSync(path, { recursive: call.recursive ?? false, force: call.force ?? false });
    case 'rmdir':
      if (call.recursive && fs.lstatSync(path).isDirectory())
        return void fs.rmSync(path, { recursive: true });
      return void fs.rmdirSync(path);
    case 'rename':
      return void fs.renameSync(path, to);
    case 'symlink':
      return void fs.symlinkSync(call.target, path);
    case 'chmod':
      return void fs.chmodSync(path, call.mode);
    case 'chown':
      return void fs.chownSync(path, call.uid, call.gid);
    case 'utimes':
      return void fs.utimesSync(path, new Date(call.atimeMs), new Date(call.mtimeMs));
    case 'lutimes':
      return void fs.lutimesSync(path, new Date(call.atimeMs), new Date(call.mtimeMs));
    case 'copyFile':
      return void fs.copyFileSync(path, to, call.exclusive ? fs.constants.COPYFILE_EXCL : 0);
    case 'cp': {
      const { recursive = false, force = true, errorOnExist = false, dereference = false } = call;
      const { preserveTimestamps = false, verbatimSymlinks = true } = call;
      const options = { recursive, force, errorOnExist, dereference, preserveTimestamps };
      return void fs.cpSync(path, to, { ...options, verbatimSymlinks: verbatimSymlinks && !dereference });
    }
  }
}

function flagOf({ at, exclusive }: WriteOptions): string {
  if (exclusive) return 'wx';
  if (at === undefined) return 'w';
  return at === 'end' ? 'a' : 'r+';
}

function requireSameFile(path: string, ino: number | undefined): void {
  if (ino === undefined || fs.statSync(path, { throwIfNoEntry: false })?.ino === ino) return;
  throw new VolumeError('ESTALE', path, 'The open file was moved, replaced or removed');
}

function readFile(path: string, { range, ino }: ReadOptions): Uint8Array {
  requireSameFile(path, ino);
  if (range === undefined) return fs.readFileSync(path);
  const descriptor = fs.openSync(path, 'r');
  try {
    const left = Math.max(0, fs.fstatSync(descriptor).size - range.offset);
    const bytes = new Uint8Array(Math.min(range.length, left));
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, range.offset));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Names are sorted, and what is in a directory comes right after it. */
function entriesBelow(top: string, prefix: string, options: ListOptions): FsEntry[] {
  const directory = prefix === '' ? top : joinPath(top, prefix);
  return fs
    .readdirSync(directory, { withFileTypes: true })
    .filter(({ name }) => !options.skip?.includes(name))
    .sort((a, b) => compareText(a.name, b.name))
    .flatMap((found) => {
      const path = prefix === '' ? found.name : `${prefix}/${found.name}`;
      const stat = options.details === 'stat' ? statOf(fs.lstatSync(joinPath(top, path))) : undefined;
      const below = options.recursive && found.isDirectory() ? entriesBelow(top, path, options) : [];
      return [{ path, type: typeOf(found), ...(stat && { stat }) }, ...below];
    });
}

function sizeBelow(path: string): number {
  const stats = fs.statSync(path);
  if (!stats.isDirectory()) return stats.size;
  const entries = entriesBelow(path, '', { recursive: true, details: 'stat' });
  return entries.reduce((sum, { stat }) => sum + (stat?.size ?? 0), 0);
}

function typeOf(entry: Pick<Stats, 'isDirectory' | 'isSymbolicLink'>): FileType {
  if (entry.isDirectory()) return 'dir';
  return entry.isSymbolicLink() ? 'symlink' : 'file';
}

function statOf(stats: Stats): FsStat {
  const { mode, ino, mtimeMs, atimeMs, ctimeMs, uid, gid } = stats;
  const size = stats.isDirectory() ? 0 : stats.size;
  return { type: typeOf(stats), mode, size, ino, mtimeMs, atimeMs, ctimeMs, uid, gid };
}
