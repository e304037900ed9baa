// The frame of the package's worker.js. `worker-parts.ts` defines these three above it.
/* global chunks, partsNeeded, entry */

const evaluated = new Map();
const arrived = new Set();

/** Only what began as `import()` can ask for a chunk that is not here yet, and that waits for a promise. */
function require(name) {
  const missing = (partsNeeded[name] ?? []).filter((part) => !arrived.has(part));
  if (missing.length > 0) return Promise.all(missing.map(addPart)).then(() => require(name));
  if (!evaluated.has(name)) {
    const exports = {};
    evaluated.set(name, exports);
    chunks[name](exports, require, import.meta.url);
    // Calls through plain properties are quicker than through getters.
    evaluated.set(name, { ...exports });
  }
  return evaluated.get(name);
}

async function addPart(name) {
  const part = await require(entry).importPart(name);
  Object.assign(chunks, part.default);
  arrived.add(name);
}

export const { serve } = require(entry);
