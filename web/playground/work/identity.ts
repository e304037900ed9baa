import { html } from 'lit';
import type { Repo } from '../../client/index.ts';
import { ask } from './dialog.ts';

export interface Identity {
  readonly name: string | undefined;
  readonly email: string | undefined;
}

/** What the config files say. The playground's stand-in, "You", is in none of them. */
export async function readIdentity(repo: Repo): Promise<Identity> {
  const read = async (key: string): Promise<string | undefined> => {
    const settings = await repo.config.list({ key });
    return (
      settings.findLast(({ scope }) => ['global', 'local', 'worktree'].includes(scope))?.value || undefined
    );
  };
  const [name, email] = await Promise.all([read('user.name'), read('user.email')]);
  return { name, email };
}

export function isComplete({ name, email }: Identity): boolean {
  return name !== undefined && email !== undefined;
}

/** Asks for a name and an address, unless both are known. False if the person declines. */
export async function ensureIdentity(stage: ParentNode, repo: Repo): Promise<boolean> {
  return isComplete(await readIdentity(repo)) || editIdentity(stage, repo);
}

export async function editIdentity(stage: ParentNode, repo: Repo): Promise<boolean> {
  const known = await readIdentity(repo);
  const answer = await ask(stage, {
    title: 'Who is committing?',
    content: html`
      <p>Each commit carries a name and an email address. Everyone who gets the commit can read them.</p>
      <label
        >Name <input name="name" value=${known.name ?? ''} autocomplete="name" required autofocus
      /></label>
      <label
        >Email <input name="email" value=${known.email ?? ''} autocomplete="email" inputmode="email" required
      /></label>
      <label><input type="checkbox" name="everywhere" checked /> Use them in all of my repositories</label>
    `,
    buttons: [{ label: 'Save' }],
    check: ({ fields: { name = '', email = '' } }) => {
      if (name.trim() === '' || email.trim() === '') return 'Git needs both a name and an address.';
      return /[<>]/.test(name + email) ? 'Git allows no < or > in a name or an address.' : undefined;
    },
  });
  if (answer === undefined) return false;
  const { name = '', email = '', everywhere } = answer.fields;
  for (const [key, value] of Object.entries({ 'user.name': name.trim(), 'user.email': email.trim() })) {
    await repo.config.set({ key, value, level: everywhere ? 'global' : 'local' });
    if (everywhere) await repo.config.delete({ key, level: 'local' });
  }
  return true;
}
