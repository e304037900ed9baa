import { openGit } from 'switchyard';
import { drawGutter } from './gutter.js';
import { drawHistory, drawStaged } from './lists.js';

const DIR = '/project';
const { branch, file, save, undo, gutter, editor, form, changes, problem, staged, commits, past } =
  Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]));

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
/** The file that the editor shows, from the top of the project. */
let path;
/** Whether the editor holds text that the file lacks. */
let isUnsaved = false;

async function makeSample() {
  await git.init({ dir: DIR, initialBranch: 'main' });
  await writeFile(`${DIR}/README.md`, '# Greetings\n');
  await writeFile(`${DIR}/hello.js`, "console.log('Hello');\n");
  await repo.add({ paths: ['.'] });
  await repo.commit({ message: 'Say hello' });
  await repo.file.move({ sources: ['hello.js'], destination: 'greeting.js' });
  await repo.commit({ message: 'Make room for other greetings' });
  await repo.switch({ create: 'french' });
  await writeFile(`${DIR}/greeting.js`, "console.log('Bonjour');\n");
  await repo.commit({ message: 'Say it in French', all: true });
  await repo.switch({ branch: 'main' });
  await repo.history.clear();
}

function fill(select, names, chosen) {
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
}

/** Marks where the editor's text, saved or not, differs from what is staged. */
async function showGutter() {
  const content = editor.value;
  editor.rows = content.split('\n').length;
  const diffed = await repo.file.diff({ path, content, context: 0 });
  drawGutter(gutter, editor.rows, diffed?.hunks ?? [], ({ added, removed }) =>
    attempt(() => repo.line.stage({ files: [{ ...diffed, content, added, removed }] })),
  );
}

async function showStaged() {
  const [diffed] = (await repo.diff({ staged: true, paths: [`:(literal)${path}`], context: 0 })).files;
  drawStaged(staged, diffed?.hunks ?? [], (chosen) =>
    attempt(() => repo.line.unstage({ files: [{ ...diffed, ...chosen }] })),
  );
}

async function showHistory() {
  const page = await repo.log({ paths: [path], follow: true, maxCount: 20 });
  drawHistory(commits, page.commits, async (commit) => {
    const stored = await repo.file.read({ revision: commit.oid, path: commit.file.path });
    past.textContent = stored ? new TextDecoder().decode(stored.bytes) : 'This commit deleted the file.';
  });
}

async function showChanges() {
  const status = await repo.status();
  const paths = new Set(status.changes.map((change) => change.path));
  if (isUnsaved) paths.add(path);
  changes.textContent = `Changed: ${[...paths].join(', ') || 'nothing'}`;
  save.disabled = !isUnsaved;
}

async function showAll() {
  const [head, branches, names] = await Promise.all([repo.head(), repo.branch.list(), readdir(DIR)]);
  fill(
    branch,
    branches.map(({ name }) => name),
    head.branch,
  );
  fill(file, names.filter((name) => name !== '.git').sort(), file.value || 'greeting.js');
  const chosen = file.value;
  const text = await readFile(`${DIR}/${chosen}`, 'utf8');
  if (!isUnsaved) {
    path = chosen;
    editor.value = text;
  }
  past.textContent = '';
  await Promise.all([showGutter(), showStaged(), showHistory(), showChanges()]);
}

async function saveFile() {
  if (!isUnsaved) return;
  await writeFile(`${DIR}/${path}`, editor.value);
  isUnsaved = false;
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

/** Git protects only what is in a file, so this is for each command that reads or replaces files. */
function saveAndAttempt(command) {
  return attempt(() => saveFile().then(command));
}

/** Commits what is staged, or if nothing is, every change. */
async function commit() {
  const status = await repo.status();
  await repo.commit({ message: form.message.value, all: !status.changes.some((change) => change.staged) });
  form.reset();
}

editor.oninput = () => {
  isUnsaved = true;
  showGutter();
  showChanges();
};
save.onclick = () => attempt(saveFile);
file.onchange = () => attempt(saveFile);
branch.onchange = () => saveAndAttempt(() => repo.switch({ branch: branch.value }));
undo.onclick = () => saveAndAttempt(() => repo.undo());
form.onsubmit = (event) => {
  event.preventDefault();
  saveAndAttempt(commit);
};
onbeforeunload = (event) => {
  if (isUnsaved) event.preventDefault();
};
git.watch(({ foreign }) => foreign && showAll());

await attempt(async () => {
  if (!(await readdir('/')).includes('project')) await makeSample();
});
