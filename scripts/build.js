// Builds dist/ afresh, so that no file of an earlier build is packed.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';

// `npx caribou` in a clone links it into npm's cache, which runs `prepare`. The build may be in use.
if (process.env.npm_command === 'exec' && existsSync('dist/cli/main.js')) process.exit();

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync('tsc', { stdio: 'inherit', shell: true });
if (status !== 0) process.exit(status ?? 1);
chmodSync('dist/cli/main.js', 0o755);
