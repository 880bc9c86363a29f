import { parseSync } from 'oxc-parser';
import { isBodyFile } from './find.ts';
import { packageTypeOf } from './project.ts';

/** A statement that loads a module. */
export interface Request {
  readonly specifier: string;
  /** What the module must export. */
  readonly names: readonly string[];
  readonly isStarred: boolean;
  readonly offset: number;
}

export interface ModuleSyntax {
  /** Written with `require` and `exports`, rather than turned into that by a tool. */
  readonly isCommonJs: boolean;
  readonly hasModuleSyntax: boolean;
  /** What it imports for more than types. */
  readonly specifiers: readonly string[];
}

export function isScript(file: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file);
}

/** Tolerates mistakes, which whoever runs the file will report. */
export function moduleSyntaxOf(file: string, text: string): ModuleSyntax {
  const isBody = isBodyFile(file);
  if ((!isScript(file) && !isBody) || file.endsWith('.cjs'))
    return { isCommonJs: isScript(file), hasModuleSyntax: false, specifiers: [] };
  if (isBody) {
    // It may hold JSX or a cast in angle brackets, and no one language takes both.
    const found = text.includes('import') || text.includes('from') ? ['tsx', 'ts'] : [];
    const specifiers = found.flatMap((ending) => moduleSyntaxOf(`body.${ending}`, text).specifiers);
    return { isCommonJs: false, hasModuleSyntax: true, specifiers: [...new Set(specifiers)] };
  }
  const { hasModuleSyntax, staticImports, staticExports } = parseSync(file, text, {
    sourceType: 'unambiguous',
    ...(file.endsWith('js') && { lang: 'jsx' }),
  }).module;
  const loading = [
    ...staticImports.filter(({ entries }) => !entries.length || entries.some((e) => !e.isType)),
    ...staticExports.flatMap(({ entries }) => entries).filter(({ isType }) => !isType),
  ];
  return {
    isCommonJs: file.endsWith('.js') && !hasModuleSyntax && packageTypeOf(file) !== 'module',
    hasModuleSyntax,
    specifiers: loading.flatMap(({ moduleRequest }) => moduleRequest?.value ?? []),
  };
}

/** What `import()` is given as a plain string. */
export function lazySpecifiersOf(file: string, text: string): string[] {
  if (!/\bimport\s*\(/.test(text)) return [];
  // Casts in angle brackets and JSX exclude each other, so each language has its turn.
  return (['tsx', 'ts'] as const).flatMap((lang) =>
    parseSync(file, text, { lang, sourceType: 'module' }).module.dynamicImports.flatMap(
      ({ moduleRequest: { start, end } }) =>
        /^(['"`])([^'"`]+)\1$/.exec(text.slice(start, end))?.[2] ?? [],
    ),
  );
}

/** The `import` statements of JavaScript, read without building its tree. `range` is the specifier's. */
export function importsOf(code: string): (Request & { range: [number, number] })[] {
  return parseSync('module.mjs', code).module.staticImports.map(
    ({ moduleRequest, entries, start }) => ({
      specifier: moduleRequest.value,
      names: entries.flatMap(({ importName }) =>
        importName.kind === 'Default' ? 'default' : (importName.name ?? []),
      ),
      isStarred: false,
      offset: start,
      range: [moduleRequest.start, moduleRequest.end],
    }),
  );
}
