// Views with their sample data, as `check --render` and `serve` audit them.
import { relative, sep } from 'node:path';
import type { Finding } from '../audit/findings.ts';
import { Inspection } from '../audit/inspection.ts';
import { withBlockOptions } from '../core/elements/options.ts';
import { describePath } from '../core/errors.ts';
import { readText } from '../files/text.ts';
import { renderAsync } from '../stream/render.ts';
import { describePlace } from '../syntax/location.ts';
import { LAYOUTS } from '../views/definition.ts';
import { PREPARE, type ViewOptions, ViewSet } from '../views/views.ts';
import { type OpenViews, parseProps } from './open-views.ts';
import { describeFailure } from './report.ts';

const SAMPLES = ['sample.yml', 'sample.yaml', 'sample.json'];

function sampleFile({ catalog }: OpenViews, name: string): string | undefined {
  return catalog.listings
    .flatMap(({ files }) => SAMPLES.flatMap((sample) => files.get(`${name}/${sample}`) ?? []))
    .at(0);
}

function sampleOf(opened: OpenViews, name: string): object {
  const file = sampleFile(opened, name);
  return file ? parseProps(readText(file)) : {};
}

export async function auditSample(
  opened: OpenViews,
  name: string,
  options: ViewOptions,
): Promise<{ html: string; findings: Finding[]; isXml: boolean }> {
  const views = new ViewSet(opened.catalog, opened.settings);
  const layouts = await opened.catalog.waitFor(() => views.layoutsOf(name));
  const sampled = [...layouts.map((layout) => LAYOUTS + layout).reverse(), name];
  const props = Object.fromEntries(
    sampled.flatMap((each) => Object.entries(sampleOf(opened, each))),
  );
  const block = await views[PREPARE](name, props, options);
  const inspection = new Inspection();
  const own = withBlockOptions(block);
  const audited = inspection.finish(await renderAsync(inspection.watch(block)));
  return { ...audited, isXml: own.format === 'xml' };
}

/** Its message, with any place in it given from the working folder. */
export function describeWhat({ message }: Finding): string {
  return message.replace(` is at ${process.cwd()}${sep}`, ' is at ');
}

/** Its place from the working folder, and its templates. */
export function describeWhere({ place, path }: Finding): string {
  const at = place && describePlace({ ...place, file: relative('.', place.file) });
  return [at, path.length && `(${describePath(path)})`].filter(Boolean).join(' ');
}

/** Audits each view that has sample data. What views share, such as a layout, is reported once. */
export async function auditSamples(
  opened: OpenViews,
): Promise<{ count: number; problems: string[] }> {
  const names = new ViewSet(opened.catalog).names().filter((name) => sampleFile(opened, name));
  const viewsByProblem = new Map<string, Set<string>>();
  for (const name of names) {
    const problems = await auditSample(opened, name, { baseUrl: 'http://localhost' }).then(
      ({ findings }) =>
        findings.map((each) => `${describeWhere(each)} - ${each.code}: ${describeWhat(each)}`),
      (error) => [describeFailure(error)],
    );
    for (const problem of problems)
      viewsByProblem.set(problem, (viewsByProblem.get(problem) ?? new Set<string>()).add(name));
  }
  return {
    count: names.length,
    problems: [...viewsByProblem].map(
      ([problem, views]) => `${problem}\n  in view ${[...views].join(', ')}`,
    ),
  };
}
