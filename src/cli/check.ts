import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fail } from '../core/errors.ts';
import { codeFrame, describePlace } from '../syntax/location.ts';
import { placeTracer, type Rewrite } from '../syntax/rewrite.ts';
import {
  looseSurroundings,
  type Project,
  surroundingsOf,
  typedClass,
  typedTemplate,
} from '../typing/typed-modules.ts';
import { findTemplates, isBodyMarker } from '../views/files/find.ts';
import { readText } from '../views/files/text.ts';
import { layoutMistakes } from '../views/files/written-layouts.ts';
import { type Body, readBody } from '../views/modules/body.ts';
import { scopeOf, type ViewScope } from '../views/modules/view-scope.ts';
import { auditSamples } from './audit-views.ts';
import { type Diagnostic, runTypeScript } from './check/typescript.ts';
import { type LayoutFlag, openViews } from './open-views.ts';
import { describeFailure } from './report.ts';

interface Generated {
  readonly name: string;
  readonly body: Body;
  rewrite?: Rewrite;
}

function generate(project: Project, byFile: ReadonlyMap<string, Generated>): void {
  const fill = (file: string, make: (body: Body) => Rewrite): void => {
    const generated = byFile.get(file);
    if (generated) generated.rewrite ??= make(generated.body);
  };
  for (const [view, { marker, templates }] of project.views) {
    fill(marker, (body) => typedClass(body, surroundingsOf(project, view, '')));
    for (const [name, file] of templates) {
      fill(file, (body) => typedTemplate(body, surroundingsOf(project, view, name)));
    }
  }
  for (const [name, file] of project.loose) {
    fill(file, (body) => typedTemplate(body, looseSurroundings(project, name)));
  }
}

function describeDiagnostic(
  { place, message }: Diagnostic,
  generated: ReadonlyMap<string, Generated>,
): string {
  if (!place) return `error ${message}`;
  const { body, rewrite } = generated.get(place.file) ?? {};
  const source = body?.source ?? readText(place.file);
  const own = rewrite ? (placeTracer([rewrite])(place) ?? { line: 1, column: 1 }) : place;
  const shown = { ...own, file: relative('.', source.file) };
  return `${describePlace(shown)} - error ${message}\n${codeFrame(source.text, shown)}`;
}

function typeCheck(
  root: string,
  generated: readonly Generated[],
  modules: readonly string[],
): string[] {
  // Inside the project, so that its packages resolve; hidden, so that it is no view.
  const workspace = mkdtempSync(join(root, '.caribou-check-'));
  try {
    const byPath = new Map(generated.map((each) => [join(workspace, each.name), each]));
    for (const [path, { rewrite }] of byPath) writeFileSync(path, rewrite?.code ?? '');
    const diagnostics = runTypeScript(workspace, [...byPath.keys(), ...modules]);
    return [...new Set(diagnostics.map((each) => describeDiagnostic(each, byPath)))];
  } finally {
    rmSync(workspace, { recursive: true, force: true });
  }
}

function counted(count: number, noun: string): string {
  return `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
}

export async function checkCommand(
  place: string,
  flags: LayoutFlag & { render?: boolean },
): Promise<void> {
  const opened = openViews(place, flags);
  const { listings, views } = opened.catalog;
  const markers = [...views.values()].map(({ marker }) => marker);
  const inner = new Set([...views.values()].flatMap(({ templates }) => [...templates.values()]));
  const loose = new Map([...findTemplates(listings)].filter(([, file]) => !inner.has(file)));
  const modules = markers.filter((marker) => !isBodyMarker(marker));
  const count = markers.length + inner.size + loose.size;
  if (!count) fail('UNKNOWN_VIEW', `${place} holds no bou, .bou or .td file to check.`);

  const problems: string[] = [];
  const byFile = new Map<string, Generated>();
  const specifierOf = (file: string): string | undefined =>
    byFile.get(file)?.name.replace(/^/, './');
  const read = (file: string, scope?: ViewScope): void => {
    try {
      const body = readBody({ ...readText(file), scope });
      byFile.set(file, { name: `${byFile.size}.${body.language}`, body });
    } catch (error) {
      problems.push(describeFailure(error));
    }
  };
  for (const { marker, templates } of views.values()) {
    if (isBodyMarker(marker)) read(marker);
    const file = isBodyMarker(marker) ? specifierOf(marker) : marker;
    const names = file && scopeOf(marker)?.names;
    for (const template of templates.values()) read(template, names ? { file, names } : undefined);
  }
  for (const file of loose.values()) read(file);
  generate({ views, loose, specifierOf }, byFile);
  if (problems.length < count)
    problems.push(...typeCheck(listings[0]?.root ?? '.', [...byFile.values()], modules));

  problems.push(...layoutMistakes(views, opened.catalog.names()).map(describeFailure));

  let done = `Checked ${counted(count, 'file')}`;
  if (flags.render) {
    const audited = await auditSamples(opened);
    for (const problem of audited.problems) problems.push(problem);
    done += ` and audited ${counted(audited.count, 'view')} with sample data`;
  }
  console.log([...problems, `${done}: ${counted(problems.length, 'error')}.`].join('\n\n'));
  if (problems.length) process.exitCode = 1;
}
