// Module hooks for check files: `varys` is always this copy, and TypeScript runs on plain Node.
// They return at once or defer to `next`, so they serve as both synchronous and threaded hooks.
import { existsSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { transformSync } from 'oxc-transform';
import { placeIn, readTextFile } from '../../text-file.ts';

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === 'varys')
    return { url: new URL('index.js', import.meta.url).href, shortCircuit: true };
  const isLocal = specifier.startsWith('.') && context.parentURL?.startsWith('file:');
  if (!isLocal || context.parentURL?.includes('/node_modules/')) return next(specifier, context);
  const candidates = [
    specifier.replace(/\.(m?)js$/, '.$1ts'),
    `${specifier}.ts`,
    `${specifier}.js`,
  ];
  const exists = (path: string): boolean => existsSync(new URL(path, context.parentURL));
  return next(exists(specifier) ? specifier : (candidates.find(exists) ?? specifier), context);
};

/** Node's own test for an ES module. It runs nothing. */
function compilesAsCommonJs(text: string): boolean {
  try {
    return !!compileFunction(text, ['exports', 'require', 'module', '__filename', '__dirname']);
  } catch {
    return false;
  }
}

export const load: LoadHook = (url, context, next) => {
  const isOwn = url.startsWith(new URL('.', import.meta.url).href);
  if (isOwn || !/^file:.*\.m?[jt]s$/.test(url) || url.includes('/node_modules/'))
    return next(url, context);
  const file = fileURLToPath(url);
  const text = readTextFile(file);
  const isTypeScript = file.endsWith('ts');
  if (file.endsWith('.js') && compilesAsCommonJs(text)) return next(url, context);
  // JavaScript goes through the parser too, since Node does not say where an import's syntax is wrong.
  const { code, map, errors } = transformSync(file, text, {
    sourceType: 'module',
    sourcemap: true,
  });
  const error = errors.find(({ severity }) => severity === 'Error');
  if (error) {
    const place = placeIn(file, text, error.labels[0]?.start ?? 0);
    throw new SyntaxError(`${error.message} at ${place}`);
  }
  const mapped = `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
  return { format: 'module', source: isTypeScript ? mapped : text, shortCircuit: true };
};
