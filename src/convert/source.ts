// Writes calls as source, laid out as a person would.
import { type Call, type Item, isCall, type Value } from './calls.ts';
import type { Vocabulary, Word } from './vocabulary.ts';

const WIDTH = 100;
const STEP = '  ';

function quote(text: string): string {
  const isLong = text.split('\n').length > 2;
  const mark = isLong ? '`' : text.includes("'") && !text.includes('"') ? '"' : "'";
  // What cannot be seen is spelt out.
  const escaped = text.replace(
    /[\\'"`\p{Cc}\p{Cs}\p{Zl}\p{Zp}\xa0\xad\u200b\ufeff]|\$\{/gu,
    (found) => {
      if (found === '\\' || found === mark) return `\\${found}`;
      if (found === '${') return isLong ? `\\${found}` : found;
      if (/['"`]/.test(found) || (isLong && /[\n\t]/.test(found))) return found;
      return /[\n\t\r]/.test(found)
        ? JSON.stringify(found).slice(1, -1)
        : `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
    },
  );
  return mark + escaped + mark;
}

function valueCode(value: Value): string {
  if (typeof value === 'object') return `${value.wrapper.name}(${quote(value.text)})`;
  return value === true ? 'true' : quote(value);
}

function propertyCode([name, value]: Call['attributes'][number]): string {
  const key =
    name === '__proto__' ? `[${quote(name)}]` : /^[a-z_$][\w$]*$/i.test(name) ? name : quote(name);
  return `${key}: ${valueCode(value)}`;
}

/** TypeScript lets a spread bring names that a type lacks, and still checks those beside it. */
function properties({ word, attributes }: Call): string[] {
  return attributes.map((each) =>
    word.takes?.(each[0]) === false ? `...{ ${propertyCode(each)} }` : propertyCode(each),
  );
}

function attributesOnOneLine(call: Call): string[] {
  return call.attributes.length ? [`{ ${properties(call).join(', ')} }`] : [];
}

/** Undefined where elements stand side by side, which reads better as statements. */
function onOneLine(call: Call, room: number): string | undefined {
  const { word, content } = call;
  const calls = content.filter(isCall);
  if (room < 0 || content.length > 5 || (calls.length > 1 && calls.length === content.length))
    return undefined;
  const args = content.map((item) =>
    isCall(item) ? onOneLine(item, room - 12)?.replace(/^/, '() => ') : valueCode(item),
  );
  const line = `${word.name}(${[...attributesOnOneLine(call), ...args].join(', ')})`;
  return args.includes(undefined) || line.length > room || line.includes('\n') ? undefined : line;
}

export class SourceWriter {
  readonly #statement: (item: Item) => Call;

  /** `statement` gives the call that prints an item. */
  constructor(statement: (item: Item) => Call) {
    this.#statement = statement;
  }

  statements(items: readonly Item[], indent: string): string {
    return items.map((item) => `${indent}${this.#call(this.#statement(item), indent)};\n`).join('');
  }

  #call(call: Call, indent: string): string {
    const { word, attributes, content } = call;
    const line = onOneLine(call, WIDTH - indent.length - 1);
    if (line) return line;
    const [compact] = attributesOnOneLine(call);
    const fits =
      !compact ||
      attributes.length === 1 ||
      indent.length + word.name.length + compact.length + 10 <= WIDTH;
    const spread = (): string =>
      `{\n${properties(call)
        .map((each) => `${indent}${STEP}${each},\n`)
        .join('')}${indent}}`;
    const args = fits ? attributesOnOneLine(call) : [spread()];
    if (content.some(isCall))
      args.push(`() => {\n${this.statements(content, indent + STEP)}${indent}}`);
    else args.push(...(content as Value[]).map(valueCode));
    return `${word.name}(${args.join(', ')})`;
  }
}

/** The imports and custom tags that the code needs, and a blank line. */
export function preamble({ used }: Vocabulary, needsImport: (module: string) => boolean): string {
  const words = [...used].sort((left, right) => (left.name < right.name ? -1 : 1));
  const modules = [...new Set(words.flatMap(({ module }) => module ?? []))]
    .filter(needsImport)
    .sort();
  const imports = modules.map((module) => {
    const names = words.filter((word) => word.module === module).map(({ name }) => name);
    const line = `import { ${names.join(', ')} } from '${module}';\n`;
    return line.length <= WIDTH
      ? line
      : `import {\n${names.map((name) => `${STEP}${name},\n`).join('')}} from '${module}';\n`;
  });
  const define = ({ name, element }: Word): string[] =>
    element ? [`const ${name} = myTag({ tag: ${quote(element)} });\n`] : [];
  return [imports, words.flatMap(define)]
    .map((lines) => (lines.length ? `${lines.join('')}\n` : ''))
    .join('');
}
