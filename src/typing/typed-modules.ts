// Rewrites template files as TypeScript modules in which props, self and show have their types.
import { dirname, posix, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { forEachChild, stringValue } from '../syntax/parse.ts';
import { type Rewrite, rewriteOf } from '../syntax/rewrite.ts';
import { LAYOUTS } from '../views/definition.ts';
import { isBodyMarker, isTemplateFile, type ViewFiles } from '../views/files/find.ts';
import { layoutsAround } from '../views/files/written-layouts.ts';
import {
  type Body,
  declareUsed,
  implicitImports,
  KEYWORDS,
  returnLastValue,
  wrapBody,
} from '../views/modules/body.ts';
import { isRelative, localFileOf } from '../views/modules/resolve.ts';
import { ANY_ARGUMENTS, signatureOf } from './signature.ts';

const quote = JSON.stringify;
const TYPES = `import type * as $ from 'caribou/internal/view-types';\n`;

/** The types that one file is checked against, as expressions. */
interface Types {
  readonly props: string;
  readonly templates: string;
}

type Surroundings = Types & Pick<Project, 'specifierOf'>;

/** Where each file's module is, and what it holds. */
export interface Project {
  readonly views: ReadonlyMap<string, ViewFiles>;
  /** Template files in no view, by name. */
  readonly loose: ReadonlyMap<string, string>;
  /** How one generated module imports the one for `file`; undefined if that file has mistakes. */
  specifierOf(file: string): string | undefined;
}

function exportedType(project: Project, file: string, name: string, otherwise: string): string {
  const specifier = project.specifierOf(file);
  return specifier ? `import(${quote(specifier)}).${name}` : otherwise;
}

function fileTemplates(
  project: Project,
  files: ReadonlyMap<string, string>,
  caller?: string,
): string {
  const members = [...files].flatMap(([name, file]) => {
    const type = exportedType(project, file, '$Signature', ANY_ARGUMENTS);
    const path =
      caller === undefined ? undefined : posix.relative(`/${posix.dirname(caller)}`, `/${name}`);
    const relativeName = path?.startsWith('../') ? path : path && `./${path}`;
    return [name, ...(relativeName ? [relativeName] : [])].map((key) => `${quote(key)}: ${type};`);
  });
  return `{ ${members.join(' ')} }`;
}

function ownTypes(project: Project, name: string, caller?: string): Types {
  const { marker, templates } = project.views.get(name) as ViewFiles;
  const files = fileTemplates(project, templates, caller);
  if (isBodyMarker(marker)) {
    return {
      props: exportedType(project, marker, '$Props', '$.Untyped'),
      templates: `${exportedType(project, marker, '$Templates', '$.Untyped')} & ${files}`,
    };
  }
  const exported = `(typeof import(${quote(marker)}))['default']`;
  return name.startsWith(LAYOUTS)
    ? { props: '$.Untyped', templates: `${exported}['templates'] & ${files}` }
    : {
        props: `InstanceType<${exported}>['props']`,
        templates: `$.Methods<InstanceType<${exported}>> & ${files}`,
      };
}

/** Adds the names of the templates of `views`, whose arguments then depend on which is rendering. */
function withTemplatesOf(project: Project, views: string[], own: string, more = 'never'): string {
  const names = [more, ...views.map((each) => `keyof (${ownTypes(project, each).templates})`)];
  return `${own} & Record<Exclude<${names.join(' | ')}, keyof (${own})>, ${ANY_ARGUMENTS}>`;
}

/** A view may get any layout, and a layout any view, so each may show the others' templates. */
export function surroundingsOf(project: Project, name: string, caller?: string): Surroundings {
  const own = ownTypes(project, name, caller);
  const isLayout = name.startsWith(LAYOUTS);
  const others = [...project.views.keys()].filter(
    (each) => each !== name && (isLayout || each.startsWith(LAYOUTS)),
  );
  const layoutProps = (isLayout ? layoutsAround(name, project.views) : others)
    .map((each) => ownTypes(project, each))
    .filter(({ props }) => props !== '$.Untyped');
  return {
    specifierOf: project.specifierOf,
    props: [
      own.props,
      ...layoutProps.map(({ props }) => `Omit<${props}, keyof ${own.props}>`),
    ].join(' & '),
    templates: withTemplatesOf(project, others, own.templates, isLayout ? `'inner'` : 'never'),
  };
}

/** Any view may import such a file, which then shows that view's templates. */
export function looseSurroundings(project: Project, caller: string): Surroundings {
  const own = fileTemplates(project, project.loose, caller);
  const templates = withTemplatesOf(project, [...project.views.keys()], own);
  return { props: '$.Untyped', templates, specifierOf: project.specifierOf };
}

function anchored(specifier: string, importer: string, { specifierOf }: Surroundings): string {
  const path = isRelative(specifier) ? resolve(dirname(importer), specifier) : specifier;
  if (!isTemplateFile(specifier)) return path;
  const file = localFileOf(specifier, importer);
  // With its ending, a missing file would pass as any part.
  return file ? (specifierOf(path) ?? specifierOf(file) ?? file) : `${path} (no such file)`;
}

/** The generated module stands in another folder than its file. */
function anchorImports({ program, edited, source }: Body, surroundings: Surroundings): void {
  const visit = (node: Node): void => {
    const written = 'source' in node && typeof node.source === 'object' && node.source;
    const specifier = written ? stringValue(written) : undefined;
    if (written && specifier) {
      edited.update(
        written.start,
        written.end,
        quote(anchored(specifier, source.file, surroundings)),
      );
    }
    forEachChild(node, visit);
  };
  visit(program);
}

function ownTypeAliases({ props, templates }: Surroundings): string {
  return `type $All = ${templates};\ntype $Self = $.Self<${props}, $All>;\n`;
}

export function typedTemplate(body: Body, surroundings: Surroundings): Rewrite {
  anchorImports(body, surroundings);
  returnLastValue(body, ' satisfies (self: $Self, ...args: $.Untyped[]) => $.BlockResult');
  const locals = declareUsed(body, {
    self: '$self',
    props: '$self.props',
    args: '$args',
    show: '$show',
  });
  const parameters = '$self: $Self, $args: $.Untyped, $show: $.Show<$All>';
  wrapBody(
    body,
    `export function $template(${parameters}): ${body.onlyFunction ? 'unknown' : '$.BlockResult'} { ${locals}\n`,
    '}',
  );
  const signature = signatureOf(body.onlyFunction, body.source.text);
  body.edited.append(
    `\n${TYPES}${implicitImports(body)}${ownTypeAliases(surroundings)}export type $Signature = ${signature};
declare const $part: $.PartOf<$Signature>;
export default $part;\n`,
  );
  return rewriteOf(body.edited);
}

export function typedClass(body: Body, surroundings: Surroundings): Rewrite {
  anchorImports(body, surroundings);
  const props: string[] = [];
  const templates: string[] = [];
  for (const statement of body.statements) {
    const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (call?.type !== 'CallExpression' || call.callee.type !== 'Identifier') continue;
    const name = stringValue(call.arguments[0]);
    if (name === undefined || !body.free.has(call.callee.name)) continue;
    if (call.callee.name === 'has') {
      body.edited.prependRight(statement.start, `;const $prop${props.length} = `);
      props.push(`${quote(name)}: typeof $prop${props.length};`);
    } else if (call.callee.name === 'template') {
      templates.push(`${quote(name)}: ${signatureOf(call.arguments[1], body.source.text)};`);
    }
  }
  const keywords = declareUsed(body, {
    has: '$keyword as $.Has',
    template: '$keyword as $.DefineTemplate<$Self>',
    options: '$keyword as $.DeclareOptions',
    show: '$keyword as $.Show<$All>',
  });
  body.edited.prepend(`declare const $keyword: unknown; ${keywords}\n`);
  body.edited.append(`\n;${TYPES}${implicitImports(body, KEYWORDS)}${ownTypeAliases(surroundings)}
export interface $Props { ${props.join(' ')} }
export interface $Templates { ${templates.join(' ')} }\n`);
  return rewriteOf(body.edited);
}
