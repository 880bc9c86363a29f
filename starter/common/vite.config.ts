/// <reference types="vitest/config" />
import { rm } from 'node:fs/promises';
import caribou from 'caribou/unplugin';
import { defineConfig } from 'vite';

export default defineConfig(({ command }) => ({
  plugins: [
    caribou.vite({
      app: 'src/app.ts',
      views: { module: 'src/views.ts' },
      assets: { module: 'src/assets.ts', folders: 'client/images' },
      // The server's bundle takes in Caribou, so production installs only the `dependencies`.
      standalone: true,
    }),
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
    // The assets come first, since the server's bundle holds their names.
    async buildApp(builder) {
      await rm(new URL('dist', import.meta.url), { recursive: true, force: true });
      await builder.build(builder.environments.client);
      await builder.build(builder.environments.ssr);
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
      build: { outDir: 'dist', emptyOutDir: false, sourcemap: true, copyPublicDir: false },
    },
  },
}));
