import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const TEN_TAGS = "export { a, div, h1, img, li, p, span, table, td, ul } from 'caribou/html';";

const CORE_EXPORTS = {
  'render, renderBytes, attr, print, raw, trusted':
    "export { render, renderBytes, attr, print, raw, trusted } from 'caribou';",
  'every export of caribou': "export * from 'caribou';",
};

export function bundleSizes() {
  return Object.entries(CORE_EXPORTS).map(([label, source]) => {
    const { outputFiles } = buildSync({
      stdin: { contents: source + TEN_TAGS, resolveDir: import.meta.dirname },
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    const { contents } = outputFiles[0];
    return { label, minified: contents.length, gzipped: gzipSync(contents, { level: 9 }).length };
  });
}
