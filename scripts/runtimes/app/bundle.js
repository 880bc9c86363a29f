import caribou from 'caribou/unplugin';

const [bundler, entry] = process.argv.slice(2);
const plugins = [caribou[bundler]({ views: { module: 'src/views.ts', root: 'views' } })];
const { build } = await import(bundler);

await build(
  bundler === 'vite'
    ? { plugins, build: { ssr: entry }, logLevel: 'warn' }
    : { plugins, entryPoints: [entry], outdir: 'dist', bundle: true, format: 'esm' },
);
