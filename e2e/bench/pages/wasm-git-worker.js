import { expose, transfer } from '/modules/comlink/dist/esm/comlink.mjs';
import start from '/modules/wasm-git/lg2.js';

let lg2;
let top;
let printed = [];

function run(...argv) {
  printed = [];
  if (lg2.callMain([...argv]) !== 0) throw new Error(`lg2 ${argv.join(' ')}: ${printed.join('\n')}`);
  return printed;
}

/** Loads the files from IndexedDB, or saves those that have changed. */
function synchronize(direction) {
  return new Promise((resolve, reject) => {
    lg2.FS.syncfs(direction === 'load', (error) => (error ? reject(error) : resolve()));
  });
}

function readOrNull(path) {
  return lg2.FS.isFile(lg2.FS.analyzePath(path).object?.mode) ? lg2.FS.readFile(path) : null;
}

expose({
  async open(name) {
    const print = (line) => printed.push(line);
    lg2 = await start({ print, printErr: print });
    top = `/${name}`;
    lg2.FS.writeFile('/home/web_user/.gitconfig', '[user]\nname = Bench\nemail = bench@example.com\n');
    lg2.FS.mkdir(top);
    lg2.FS.mount(lg2.FS.filesystems.IDBFS, {}, top);
    await synchronize('load');
    if (lg2.FS.analyzePath(`${top}/repo`).exists) lg2.FS.chdir(`${top}/repo`);
  },
  clone(url) {
    run('clone', url, `${top}/repo`);
    lg2.FS.chdir(`${top}/repo`);
    return synchronize('save');
  },
  switchTo(branch) {
    run('checkout', branch);
    return synchronize('save');
  },
  status: () => run('status', '--porcelain').flatMap((line) => (line.startsWith('#') ? [] : line.slice(3))),
  read(paths) {
    const files = paths.map(readOrNull);
    return transfer(
      files,
      files.flatMap((bytes) => bytes?.buffer ?? []),
    );
  },
  write(path, text) {
    lg2.FS.writeFile(path, text);
    return synchronize('save');
  },
  commit(path, text) {
    lg2.FS.writeFile(path, text);
    run('add', path);
    run('commit', '-m', 'Edit');
    return synchronize('save');
  },
  committed: (path) => `${run('cat-file', '-p', `HEAD:${path}`).join('\n')}\n`,
});
