import { join } from 'node:path';

/** Right both here and bundled into `build/`, which is as deep as this folder. */
export function viewsFolder(language) {
  return join(import.meta.dirname, '..', 'engines', language, 'views');
}
