/// <reference types="vitest/config" />
import caribou from 'caribou/unplugin';
import { defineConfig } from 'vite';

export default defineConfig(({ command }) => ({
  plugins: [
    caribou.vite({ app: 'src/app.ts', views: { module: 'src/views.ts' }, assets: 'client/images' }),
  ],
  server: {
    // In development the server shows its code, so only HOST opens it to other computers.
    host: process.env.HOST || '127.0.0.1',
    port: Number(process.env.PORT || 3000),
    strictPort: true,
  },
  // Without `css`, Vitest would make up the names of classes.
  test: { css: true },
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
      define: command === 'build' ? { 'process.env.NODE_ENV': '"production"' } : {},
      build: { outDir: 'dist', assetsDir: '', sourcemap: true, copyPublicDir: false },
    },
  },
}));
