import { join } from 'node:path';
import {
  etaLoader,
  markoLoader,
  pugLoader,
  svelteLoader,
  taggedTemplateLoader,
  transformFiles,
} from './loaders.js';

/**
 * A variant of Caribou. All variants share one source file, which `transform(source, filename)`
 * may rewrite; it returns code or a promise of code.
 */
function ours(name, transform = (source) => source) {
  const buildOptions = { plugins: [transformFiles(/caribou[\\/]pages\.js$/, transform)] };
  return { name, isOurs: true, packages: ['caribou'], entry: 'caribou/pages.js', buildOptions };
}

/** Another library. Its entry exports one function a page, from data to a string. */
function peer(name, packages, entry, buildOptions) {
  return { name, isOurs: false, packages, entry, buildOptions };
}

const preactPackages = ['preact', 'preact-render-to-string'];

function precompiledJsx(runtime) {
  return { alias: { 'jsx-runtime': runtime }, plugins: [taggedTemplateLoader] };
}

export const engines = [
  ours('caribou'),
  ours(
    'caribou-compiled',
    async (source, file) => (await import('caribou/compiler')).compile(source, file).code,
  ),
  peer('kita', ['@kitajs/html'], 'kita/pages.jsx', { jsxImportSource: '@kitajs/html' }),
  peer('ghtml', ['ghtml'], 'ghtml/pages.js', { plugins: [taggedTemplateLoader] }),
  peer('eta', ['eta'], 'eta/pages.js', { plugins: [etaLoader] }),
  peer('pug', ['pug'], 'pug/pages.js', { plugins: [pugLoader] }),
  peer('svelte', ['svelte'], 'svelte/pages.js', { plugins: [svelteLoader] }),
  peer('marko', ['marko'], 'marko/pages.js', { plugins: [markoLoader] }),
  peer('preact', preactPackages, 'preact/pages.js', { jsxImportSource: 'preact' }),
  peer(
    'preact-precompiled',
    preactPackages,
    'preact/precompiled.js',
    precompiledJsx('preact/jsx-runtime'),
  ),
  peer('hono', ['hono'], 'hono/pages.js', { jsxImportSource: 'hono/jsx' }),
  peer('hono-precompiled', ['hono'], 'hono/precompiled.js', precompiledJsx('hono/jsx/jsx-runtime')),
  peer('react', ['react', 'react-dom'], 'react/pages.jsx', { jsxImportSource: 'react' }),
];

export function builtFile(engine) {
  return join(import.meta.dirname, '..', 'build', `${engine.name}.js`);
}
