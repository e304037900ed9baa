import { css, html, render, type TemplateResult } from 'lit';
import { messageOf, visibleLine } from '../text.ts';
import type { SignIn } from './sign-ins.ts';

export const dialogStyles = css`
  dialog {
    width: min(520px, 100vw - 24px);
    padding: 18px;
    border: 1px solid var(--rule);
    border-radius: 12px;
    background: var(--paper);
    color: inherit;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: #0b141399;
  }
  dialog form {
    display: grid;
    gap: 12px;
  }
  dialog h2 {
    font-size: 18px;
  }
  dialog .actions {
    display: flex;
    gap: 8px;
  }
`;

/** Shows a form until it is closed. Gives its fields if that was by the button whose value is `ok`. */
function ask(root: ParentNode, title: string, content: TemplateResult): Promise<FormData | undefined> {
  const dialog = Object.assign(document.createElement('dialog'), { ariaLabel: title });
  render(
    html`<form method="dialog">
      <h2>${title}</h2>
      ${content}
    </form>`,
    dialog,
  );
  root.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      resolve(
        dialog.returnValue === 'ok' ? new FormData(dialog.querySelector('form') ?? undefined) : undefined,
      );
      dialog.remove();
    });
  });
}

export async function askForCredentials(
  root: ParentNode,
  url: string,
  username = '',
): Promise<SignIn | undefined> {
  const content = html`
    <p><code>${visibleLine(url)}</code> wants to know who you are.</p>
    <label>User name (optional) <input name="username" value=${username} autocapitalize="off" /></label>
    <label>Token or password <input name="password" type="password" required autofocus /></label>
    <label><input name="stays" type="checkbox" /> Stay signed in on this device</label>
    <small class="soft"
      >With that, the browser stores what you enter, unencrypted, until you sign out on the Repositories
      page.</small
    >
    <div class="actions">
      <button class="button primary" value="ok">Sign in</button>
      <button class="button" formnovalidate>Cancel</button>
    </div>
  `;
  const fields = await ask(root, 'Sign in', content);
  if (fields === undefined) return undefined;
  const credentials = {
    username: String(fields.get('username')) || undefined,
    password: String(fields.get('password')),
  };
  return { credentials, stays: fields.has('stays') };
}

/** Shows a link to copy, or why there is none. */
export async function offerLink(root: ParentNode, about: string, making: Promise<string>): Promise<void> {
  const close = html`<button class="button">Close</button>`;
  const withLink = (link: string): TemplateResult => {
    const copy = async (event: Event): Promise<void> => {
      const button = event.target as HTMLButtonElement;
      button.form?.querySelector('input')?.select();
      const copied = await navigator.clipboard?.writeText(link).then(
        () => true,
        () => false,
      );
      button.textContent = copied ? 'Copied' : 'Press Ctrl+C';
    };
    return html`
      <p>${about}</p>
      <label>Link <input class="mono" readonly .value=${link} /></label>
      <div class="actions">
        <button class="button primary" type="button" aria-live="polite" autofocus @click=${copy}>Copy</button>
        ${close}
      </div>
    `;
  };
  const without = (error: unknown): TemplateResult =>
    html`<p class="alert">${messageOf(error)}</p>
      <div class="actions">${close}</div>`;
  await ask(root, 'Share', await making.then(withLink, without));
}
