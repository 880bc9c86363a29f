// Rewrites template files as TypeScript modules in which props, self and show have their types.
// An editor offers every name in scope, so the added code declares no value under a name of its own.
import type { Node } from 'oxc-parser';
import { isVoidName } from '../core/names.ts';
import { isBodyMarker } from '../files/find.ts';
import { forEachChild, stringValue } from '../syntax/parse.ts';
import { type Rewrite, rewriteOf } from '../syntax/rewrite.ts';
import * as htmlTags from '../tags/generated/html.ts';
import {
  type Body,
  declareUsed,
  implicitImports,
  KEYWORDS,
  returnLastValue,
  usesOwn,
  wrapBody,
} from '../translate/body.ts';
import { markStatements } from './lints/index.ts';
import type { Placement, Project } from './project.ts';
import { signatureOf } from './signature.ts';

const quote = JSON.stringify;

/** The module that `$` stands for in the added code. */
export const VIEW_TYPES = 'caribou/internal/view-types';
export const TYPES_IMPORT = `import type * as $ from '${VIEW_TYPES}';`;

/** A name that the added code declares for something in the file. */
export interface Echo {
  /** Where it is in the added code. */
  readonly at: number;
  readonly text: string;
  /** Where the file has it. Without one it stands for the whole file. */
  readonly start?: number;
}

export interface TypedModule extends Rewrite {
  /** The stretches of `code` that only declare. */
  readonly scaffolding: readonly (readonly [start: number, end: number])[];
  readonly echoes: readonly Echo[];
  /** The start of the line after the added imports. */
  readonly importsEnd: number;
}

/** The types of `self` and `show`. */
interface Types {
  readonly self: string;
  readonly show: string;
}

/** What a kind of file needs around its own code. */
interface Frame {
  readonly opening: string;
  readonly exports: string;
  readonly echoes: readonly Echo[];
}

function placeImports({ program, edited, source }: Body, placement: Placement): void {
  const visit = (node: Node): void => {
    const written = 'source' in node && typeof node.source === 'object' && node.source;
    const specifier = written ? stringValue(written) : undefined;
    const placed = specifier && placement.importOf(specifier, source.file);
    if (written && placed !== specifier) edited.update(written.start, written.end, quote(placed));
    forEachChild(node, visit);
  };
  visit(program);
}

function valueOfType(type: string): string {
  return `(0 as unknown as ${type})`;
}

function frameTemplate(body: Body, imports: string, types: Types): Frame {
  returnLastValue(body, ` satisfies (self: ${types.self}, ...args: $.Untyped[]) => $.BlockResult`);
  const locals = declareUsed(body, {
    self: valueOfType(types.self),
    props: valueOfType(`${types.self}['props']`),
    args: valueOfType('$.Untyped'),
    show: valueOfType(types.show),
  });
  const result = body.onlyFunction ? 'unknown' : '$.BlockResult';
  // If the body began a line, an editor would indent an import that it adds above.
  const opening = `${imports}void function (): ${result} { ${locals}\n `;
  wrapBody(body, opening, '}');
  const part = `export default ${valueOfType('$.PartOf<$Signature>')};`;
  const exports = `${part}
export type $Signature = ${signatureOf(body.onlyFunction, body.source.text)};\n`;
  return { opening, exports, echoes: [{ at: 0, text: part }] };
}

/** A declared function, since only that takes the members which hold the types of the props. */
const HAS = `function has<T>(name: string, options: $.SchemaOptions<T>): T;
function has<T = $.Untyped>(name: string, options?: $.PropOptions<T>): $.Widened<T>;
function has(..._: unknown[]): unknown { return _; }`;

function frameClass(body: Body, imports: string, types: Types): Frame {
  let exports = 'export interface $Props {} export interface $Templates {}\n';
  const echoes: Echo[] = [];
  const members = new Set<string>();
  const declare = (owner: string, name: Node, type: string): void => {
    const key = (name.type === 'Literal' && name.raw) || quote(stringValue(name));
    exports += `export interface ${owner} { `;
    echoes.push({ at: exports.length, text: key, start: name.start });
    exports += `${key}: ${type} }\n`;
  };
  for (const statement of body.statements) {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (call?.type !== 'CallExpression' || call.callee.type !== 'Identifier') continue;
    const [name, value] = call.arguments;
    if (!name || stringValue(name) === undefined || !body.free.has(call.callee.name)) continue;
    if (call.callee.name === 'has') {
      // A hover may show the member, so it is named after the prop.
      let member = (stringValue(name) as string).replace(/\W|^(?=\d|$)/g, '_');
      while (members.has(member)) member += '_';
      members.add(member);
      body.edited.prependRight(statement.start, `;has.${member} = `);
      declare('$Props', name, `typeof has.${member}`);
    } else if (call.callee.name === 'template') {
      declare('$Templates', name, signatureOf(value, body.source.text));
    }
  }
  const keywords = declareUsed(body, {
    template: valueOfType(`$.DefineTemplate<${types.self}>`),
    options: valueOfType('$.DeclareOptions'),
    show: valueOfType(types.show),
  });
  const opening = `${imports}${body.free.has('has') ? HAS : ''} ${keywords}\n`;
  body.edited.prepend(opening);
  return { opening, exports, echoes };
}

/** Whether it is a tag that takes content in XML alone. */
function isVoidTag(name: string): boolean {
  return name in htmlTags && isVoidName(name);
}

/** `isUnfinished` says that the file's real text may leave a bracket open, and swallow what follows. */
export function typedModule(body: Body, project: Project, isUnfinished = false): TypedModule {
  const { edited, source } = body;
  const { props, templates, isXml } = project.surroundingsOf(source.file);
  const isClass = isBodyMarker(source.file);
  placeImports(body, project.placement);
  if (!isUnfinished) markStatements(body);
  const xmlTags = [...body.free].filter((name) => isXml && isVoidTag(name) && usesOwn(body, name));
  const provided = isClass ? [...xmlTags, ...KEYWORDS] : xmlTags;
  const imports = `;${TYPES_IMPORT}\n${implicitImports(body, provided)}`;
  const { opening, exports, echoes } = (isClass ? frameClass : frameTemplate)(body, imports, {
    self: `$.Self<$.Listed<${props}>, $.Signatures<${templates}>>`,
    show: `$.Show<$.Signatures<${templates}>>`,
  });
  const tags = xmlTags.map(
    (tag) => `declare const ${tag}: $.XmlTag<typeof import('caribou/html').${tag}>;\n`,
  );
  const declarations = `;${tags.join('')}${exports}`;
  if (isUnfinished) edited.prepend(declarations);
  else edited.append(`\n${declarations}`);
  const rewrite = rewriteOf(edited);
  const end = isUnfinished ? declarations.length : rewrite.code.length;
  const opened = rewrite.code.indexOf(opening);
  return {
    ...rewrite,
    scaffolding: [
      [opened, opened + opening.length],
      [end - declarations.length, end],
    ],
    importsEnd: opened + imports.length,
    echoes: echoes.map((echo) => ({ ...echo, at: end - exports.length + echo.at })),
  };
}
