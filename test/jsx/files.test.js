import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { render } from 'caribou';
import { compile } from 'caribou/compiler';
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { evaluate } from '../compiler/run.js';
import { projectWith } from '../support/files.js';
import { typeErrors, wrongLines } from '../support/types.js';
import { view, viewsWith } from '../support/views.js';

test('in a template file, an element that stands as a statement prints', async () => {
  const { views } = await viewsWith({
    'card.tsx': 'export const Card = ({ n }: { n: number }) => <u>{n}</u>;',
    ...view(
      'v',
      `import { Card } from '../../card.tsx';
      const kept = <i>kept</i>;
      <h1>{props.title}</h1>;
      ul(() => {
        for (const n of [1, 2]) <li>{n}</li>;
        0 && <li>never</li>;
        props.title ? <li>yes</li> : li('no');
      });
      [3].map((n) => <Card n={n} />);
      const row = (n: number) => <s>{n}</s>;
      row(4);
      [5].flatMap(row);
      <>{kept}</>`,
    ),
    ...view('broken', '\n<p>{props.a.b}</p>;'),
  });
  expect(await views.render('v', { title: '<' })).toBe(
    '<h1>&lt;</h1><ul><li>1</li><li>2</li><li>yes</li></ul><u>3</u><s>4</s><s>5</s><i>kept</i>',
  );
  await expect(views.render('broken')).rejects.toThrow('page.bou:2:13');
});

test('the compiler takes JSX that is Caribou’s, and maps it back', () => {
  const source =
    'const id: string = "a";\nexport default <p id={id}><b>{needle}</b></p>;\nfunction needle() { return 1; }';
  expect(compile(source, 'page.tsx').code).toBe(source);
  expect(compile(`/** @jsxImportSource caribou */${source}`, 'page.tsx').code).toContain('$pen.');
  const { code, map } = compile(source, 'page.tsx', { jsx: true });
  expect([render(evaluate(code)), render(evaluate(code), { format: 'xml' })]).toEqual(
    Array(2).fill('<p id="a"><b>1</b></p>'),
  );
  const before = code.slice(0, code.indexOf('needle')).split('\n');
  expect(
    originalPositionFor(new TraceMap(map), { line: before.length, column: before.at(-1).length }),
  ).toMatchObject({ line: 2, column: 30 });
});

test('JSX has the types of tags', async () => {
  const source = `import { type Content, render } from 'caribou';
import { b, p } from 'caribou/html';
const Card = (props: { title: string; children?: Content }) => <div class={{ a: true }}>{props.title}{props.children}</div>;
const Plain = () => b('x');
render(<Card title="a" key={1}><Plain /><><input required /></>{() => p(<i />)}</Card>);
render(<svg viewBox="0 0 1 1"><circle r={1} /><my-tag any="thing" style={{ top: 0 }}>x</my-tag></svg>);
const Slow = async () => <p />;
<a hreff="/" />; // wrong
<div className="a" />; // wrong
<dvi />; // wrong
<br>x</br>; // wrong
<p>{b('x')}</p>; // wrong
<p onclick="f()" />; // wrong
<Card />; // wrong
<Slow />; // wrong`;
  for (const jsx of ['react-jsx', 'react-jsxdev']) {
    const errors = await typeErrors(
      { 'use.tsx': source },
      { options: { jsx, jsxImportSource: 'caribou' } },
    );
    expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(
      wrongLines('use.tsx', source),
    );
  }
});

test('caribou check reads JSX in template files', async () => {
  const cwd = projectWith(view('v', '<h1>{props.title}</h1>;\n<a hreff="/" />;', "has('title')"), [
    'typescript',
  ]);
  expect((await caribou(cwd, 'check')).stdout).toMatch(/^views\/v\/page\.bou:2:4 [\s\S]*1 error\./);
});
