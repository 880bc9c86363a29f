// esbuild plug-ins that compile each template language for production. Compilers are imported on
// first use, because the timing process reads the list of engines too.
import { readFile } from 'node:fs/promises';

export function transformFiles(filter, transform) {
  return {
    name: `transform ${filter}`,
    setup(build) {
      build.onLoad({ filter }, async ({ path }) => ({
        contents: await transform(await readFile(path, 'utf8'), path),
        loader: path.endsWith('.jsx') ? 'jsx' : 'js',
      }));
    },
  };
}

/** Lets templates be indented for reading without making their engine print the white space. */
export function joinMarkupLines(source) {
  return source.replace(/(?<=>)\n\s*|\n\s*(?=<)/g, '');
}

export const taggedTemplateLoader = transformFiles(/engines[\\/].*\.js$/, joinMarkupLines);

export const etaLoader = transformFiles(
  /\.eta$/,
  (source) => `export default ${JSON.stringify(joinMarkupLines(source))};`,
);

export const pugLoader = transformFiles(/\.pug$/, async (source, filename) => {
  const { default: pug } = await import('pug');
  const options = { filename, name: 'page', doctype: 'html', compileDebug: false, self: true };
  return `${pug.compileClient(source, options)}\nexport default page;`;
});

export const svelteLoader = transformFiles(/\.svelte$/, async (source, filename) => {
  const { compile } = await import('svelte/compiler');
  return compile(joinMarkupLines(source), { filename, generate: 'server', dev: false }).js.code;
});

export const markoLoader = transformFiles(/\.marko$/, async (source, filename) => {
  const { compile } = await import('@marko/compiler');
  const options = { translator: 'marko/translator', output: 'html', optimize: true };
  return (await compile(source, filename, options)).code;
});
