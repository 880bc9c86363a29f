import caribou from 'caribou/unplugin';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [caribou.vite({ views: { module: 'src/views.ts' }, assets: 'client/images' })],
  // In development Vite gives out the project's files, so only HOST opens it to other computers.
  server: { host: process.env.HOST || false },
  builder: {
    // The server comes first, since its build empties dist/.
    async buildApp(builder) {
      await builder.build(builder.environments.ssr);
      await builder.build(builder.environments.client);
    },
  },
  environments: {
    client: {
      input: ['client/style.css', 'client/main.ts'],
      build: { outDir: 'dist/client', manifest: true },
    },
    ssr: {
      input: 'src/server.ts',
      define: { 'process.env.NODE_ENV': '"production"' },
      build: { outDir: 'dist', assetsDir: '', sourcemap: true, copyPublicDir: false },
    },
  },
});
