// Makes `caribou` resolve to this checkout. A `file:..` dependency would do the same, but it runs
// the root's prepare script on every install and copies the root's manifest into the lock file.
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const link = join(import.meta.dirname, 'node_modules', 'caribou');

if (!existsSync(join(root, 'dist', 'index.js'))) {
  console.error('Caribou is not built. Run `npm run build` in the repository root first.');
  process.exit(1);
}
if (!existsSync(link)) symlinkSync(root, link, 'junction');
