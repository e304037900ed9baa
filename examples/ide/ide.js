import { openGit } from 'switchyard';

const DIR = '/project';
const [branch, file, editor, form, changes, problem, undo] = [
  'branch',
  'file',
  'editor',
  'commit',
  'changes',
  'problem',
  'undo',
].map((id) => document.getElementById(id));

/** A pre-commit hook. Its `git` sees what is about to be committed. */
async function refuseDebugger({ git }) {
  const { stdout } = await git.run(['diff', '--cached', '--', '*.js']);
  if (/^\+\s*debugger\b/m.test(stdout)) throw new Error('take out the `debugger` statement first');
}

const git = await openGit({
  name: 'small-ide',
  user: { name: 'Your Name', email: 'you@example.com' },
  programs: { hooks: { 'pre-commit': refuseDebugger } },
});
const { readdir, readFile, writeFile } = git.fs.promises;
const repo = git.repo(DIR);
/** The file that the editor shows. */
let openPath;

async function makeSample() {
  await git.init({ dir: DIR, initialBranch: 'main' });
  await writeFile(`${DIR}/README.md`, '# Greetings\n');
  await writeFile(`${DIR}/greeting.js`, "console.log('Hello');\n");
  await repo.add({ paths: ['.'] });
  await repo.commit({ message: 'Say hello' });
  await repo.switch({ create: 'french' });
  await writeFile(`${DIR}/greeting.js`, "console.log('Bonjour');\n");
  await repo.commit({ message: 'Say it in French', all: true });
  await repo.switch({ branch: 'main' });
  await repo.history.clear();
}

function fill(select, names, chosen) {
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
}

async function showRepository() {
  const [status, branches, names] = await Promise.all([repo.status(), repo.branch.list(), readdir(DIR)]);
  fill(
    branch,
    branches.map(({ name }) => name),
    status.branch,
  );
  fill(file, names.filter((name) => name !== '.git').sort(), file.value || 'greeting.js');
  changes.textContent = `Changed: ${status.changes.map(({ path }) => path).join(', ') || 'nothing'}`;
}

async function showAll() {
  await showRepository();
  const path = `${DIR}/${file.value}`;
  editor.value = await readFile(path, 'utf8');
  openPath = path;
}

/** A refused command has changed nothing, and its error says what was in the way. */
async function attempt(command) {
  editor.readOnly = true;
  problem.textContent = await command().then(
    () => '',
    ({ message, hint = '' }) => `${message}\n${hint}`,
  );
  await showAll();
  editor.readOnly = false;
}

if (!(await readdir('/')).includes('project')) await makeSample();
await showAll();

editor.oninput = () =>
  writeFile(openPath, editor.value).catch(({ message }) => (problem.textContent = message));
file.onchange = showAll;
branch.onchange = () => attempt(() => repo.switch({ branch: branch.value }));
undo.onclick = () => attempt(() => repo.undo());
form.onsubmit = (event) => {
  event.preventDefault();
  attempt(() => repo.commit({ message: form.message.value, all: true }).then(() => form.reset()));
};
// This tab's own typing is in the editor already. Another tab's is not.
git.watch(({ foreign }) => (foreign ? showAll() : showRepository()));
