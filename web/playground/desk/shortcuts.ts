/** `Mod` is Command on a Mac, and Control elsewhere. */
const SHORTCUTS = {
  palette: 'Mod+K',
  finder: 'Mod+P',
  switcher: 'Mod+B',
  search: 'Mod+Shift+F',
  terminal: 'Ctrl+`',
  undo: 'Mod+Z',
  redo: 'Mod+Shift+Z',
  tab1: 'Alt+1',
  tab2: 'Alt+2',
  tab3: 'Alt+3',
  tab4: 'Alt+4',
} as const;

export type ShortcutName = keyof typeof SHORTCUTS;

const IS_MAC = /Mac|iPhone|iPad/.test(navigator.userAgent);

export function keysOf(name: ShortcutName): string {
  return SHORTCUTS[name].replace('Mod', IS_MAC ? '⌘' : 'Ctrl');
}

/** The shortcut that a key stands for, unless what has the focus has its own use for it. */
export function shortcutOf(event: KeyboardEvent): ShortcutName | undefined {
  if (event.defaultPrevented || event.repeat) return undefined;
  // Digits and the backquote go by their place, as many layouts put other signs there.
  const key =
    event.code === 'Backquote' ? '`' : (/^Digit(\d)$/.exec(event.code)?.[1] ?? event.key?.toUpperCase());
  const held = [
    event.ctrlKey && 'Ctrl',
    event.metaKey && '⌘',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
  ];
  const keys = [...held, key].filter(Boolean).join('+');
  const name = (Object.keys(SHORTCUTS) as ShortcutName[]).find((it) => keysOf(it) === keys);

  const [target] = event.composedPath();
  const isInText =
    target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea'));
  // In a text, undo is the text's own, and on a Mac, Option with a digit types a sign.
  const belongsToText = name === 'undo' || name === 'redo' || (IS_MAC && event.altKey);
  return isInText && belongsToText ? undefined : name;
}
