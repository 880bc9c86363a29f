// Rewrites template files as TypeScript modules in which props, self and show have their types.
import { dirname, posix, resolve } from 'node:path';
import type { Node } from 'oxc-parser';
import { forEachChild, stringValue } from '../../syntax/parse.ts';
import { type Rewrite, rewriteOf } from '../../syntax/rewrite.ts';
import { LAYOUTS } from '../../views/definition.ts';
import { isBodyMarker, type ViewFiles } from '../../views/files/find.ts';
import {
  type Body,
  declareUsed,
  implicitImports,
  KEYWORDS,
  returnLastValue,
  wrapBody,
} from '../../views/modules/body.ts';
import { isRelative } from '../../views/modules/resolve.ts';
import { ANY_ARGUMENTS, signatureOf } from './signature.ts';

const quote = JSON.stringify;
const TYPES = `import type * as $ from 'caribou/internal/view-types';\n`;

/** The types that one file is checked against, as expressions. */
interface Surroundings {
  readonly props: string;
  readonly templates: string;
}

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

function ownTypes(project: Project, name: string, caller?: string): Surroundings {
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

/** A view may get any layout, and a layout any view, so each may show the others' templates. */
export function surroundingsOf(project: Project, name: string, caller?: string): Surroundings {
  const own = ownTypes(project, name, caller);
  const isLayout = name.startsWith(LAYOUTS);
  const others = [...project.views.keys()]
    .filter((each) => each.startsWith(LAYOUTS) !== isLayout)
    .map((each) => ownTypes(project, each));
  const otherNames = [
    isLayout ? `'inner'` : 'never',
    ...others.map(({ templates }) => `keyof (${templates})`),
  ];
  const layoutProps = isLayout ? [] : others.filter(({ props }) => props !== '$.Untyped');
  return {
    props: [
      own.props,
      ...layoutProps.map(({ props }) => `Omit<${props}, keyof ${own.props}>`),
    ].join(' & '),
    templates: `${own.templates} & Record<Exclude<${otherNames.join(' | ')}, keyof (${own.templates})>, ${ANY_ARGUMENTS}>`,
  };
}

export function looseSurroundings(project: Project, caller: string): Surroundings {
  return { props: '$.Untyped', templates: fileTemplates(project, project.loose, caller) };
}

/** The generated module stands in another folder than its file. */
function anchorImports({ program, edited, source }: Body): void {
  const visit = (node: Node): void => {
    const written = 'source' in node && typeof node.source === 'object' && node.source;
    const specifier = written ? stringValue(written) : undefined;
    if (written && specifier && isRelative(specifier)) {
      edited.update(written.start, written.end, quote(resolve(dirname(source.file), specifier)));
    }
    forEachChild(node, visit);
  };
  visit(program);
}

function ownTypeAliases({ props, templates }: Surroundings): string {
  return `type $All = ${templates};\ntype $Self = $.Self<${props}, $All>;\n`;
}

export function typedTemplate(body: Body, surroundings: Surroundings): Rewrite {
  anchorImports(body);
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
    `export default function (${parameters}): ${body.onlyFunction ? 'unknown' : '$.BlockResult'} { ${locals}\n`,
    '}',
  );
  const signature = signatureOf(body.onlyFunction, body.source.text);
  body.edited.append(
    `\n${TYPES}${implicitImports(body)}${ownTypeAliases(surroundings)}export type $Signature = ${signature};\n`,
  );
  return rewriteOf(body.edited);
}

export function typedClass(body: Body, surroundings: Surroundings): Rewrite {
  anchorImports(body);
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
    show: '$keyword as $.Show<$All>',
  });
  body.edited.prepend(`declare const $keyword: unknown; ${keywords}\n`);
  body.edited.append(`\n;${TYPES}${implicitImports(body, KEYWORDS)}${ownTypeAliases(surroundings)}
export interface $Props { ${props.join(' ')} }
export interface $Templates { ${templates.join(' ')} }\n`);
  return rewriteOf(body.edited);
}
