import type { Git } from '../../client/index.ts';

/** Makes a repository of a bundle, with each of its branches as a local one. No remote is left, as the file is not kept. */
export async function importBundle(git: Git, dir: string, file: Blob): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  await git.group(async (group) => {
    const url = `${dir}.incoming.bundle`;
    await group.fs.promises.writeFile(url, bytes, { flag: 'wx' });
    const repo = await group.clone({ url, dir });
    const head = await repo.head();
    const fetched = await repo.branch.list({ kind: 'remote' });
    const branches = fetched
      .filter(({ target }) => target === undefined)
      .map(({ name, oid }) => ({ name: name.slice('origin/'.length), oid }));
    for (const { name, oid } of branches) {
      if (name !== head.branch) await repo.branch.create({ name, startPoint: oid });
    }
    // A bundle need not say where its HEAD was.
    const first = branches.find(({ name }) => name === head.branch) ?? branches[0];
    if (head.oid === undefined && first) await repo.switch({ branch: first.name });
    await repo.remote.delete({ name: 'origin' });
    await group.fs.promises.unlink(url);
  });
}
