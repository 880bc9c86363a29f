import { createRequire } from 'node:module';
import { transformSync } from 'oxc-transform';

const require = createRequire(import.meta.url);

/** Evaluates a module whose imports are Caribou's, and gives its default export. */
export function evaluate(code, filename = 'page.js') {
  const javascript = filename.endsWith('.js') ? code : transformSync(filename, code).code;
  const body = javascript
    .replace(/import \* as (\w+) from (['"].+?['"])/g, 'const $1 = require($2)')
    .replace(
      /import (\{.*?\}) from (['"].+?['"])/g,
      (_, names, from) => `const ${names.replaceAll(' as ', ': ')} = require(${from})`,
    )
    .replace('export default', 'const page$ =');
  return new Function('require', `'use strict'; ${body}; return page$;`)(require);
}
