/** Overpass sits high in its line, which shows in a button or a label. */
const CENTRED = { ascentOverride: '95%', descentOverride: '26%', lineGapOverride: '0%' };

let loading: Promise<unknown> | undefined;

/** A shadow root cannot declare fonts, so they go to the page, under names of our own. System fonts stand in. */
export function loadFonts(): Promise<unknown> {
  return (loading ??= Promise.allSettled([
    load(
      'Switchyard Sans',
      '100 900',
      import('@fontsource-variable/overpass/files/overpass-latin-wght-normal.woff2?url'),
    ),
    load(
      'Switchyard Mono',
      '300 700',
      import('@fontsource-variable/overpass-mono/files/overpass-mono-latin-wght-normal.woff2?url'),
    ),
  ]));
}

async function load(family: string, weight: string, file: Promise<{ default: string }>): Promise<void> {
  const face = new FontFace(family, `url(${(await file).default})`, { weight, ...CENTRED });
  document.fonts.add(await face.load());
}
