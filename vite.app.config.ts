import { defineConfig } from 'vite';
import { trimDependencies } from './scripts/build/plugins.ts';

/** The offline web app. It is a static site that works from any path. */
export default defineConfig({
  root: 'web/playground',
  publicDir: '../../public',
  base: './',
  plugins: [trimDependencies()],
  worker: { format: 'es', plugins: () => [trimDependencies()] },
  build: { target: 'es2023', outDir: '../../site', emptyOutDir: true },
});
