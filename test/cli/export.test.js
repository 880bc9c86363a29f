import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';
import { freePort } from '../support/http.js';
import { caribou, MAIN } from './caribou.js';
import { exported, filesIn, links, redirect, siteWith, typed } from './export-site.js';

const namesOf = (files) =>
  Object.keys(files)
    .map((name) => name.replace(/^out\//, ''))
    .sort();

function expectRefused({ status, stderr, project }, messages) {
  for (const message of messages) expect(stderr).toContain(message);
  expect(status).toBe(1);
  expect(readdirSync(project)).toEqual([]);
}

describe('what is read', () => {
  test('all that pages, sheets, modules and manifests load, and nothing that only looks so', async () => {
    const images = 'a b,c d e f g h i j k l m n o'.split(' ').map((name) => `${name}.png`);
    const scripts = ['static', 'again', 'lazy', 'worker', 'inline', 'mapped'].map(
      (name) => `js/${name}.js`,
    );
    const leaves = [...images, ...scripts, 'css/more.css', 'js/lazy.css', 'robots.txt'];
    const routes = {
      '/': `<link rel=stylesheet href=css/main.css><link rel=manifest href=/app.webmanifest>
        <script type=importmap>{"imports":{"lib":"/js/mapped.js","dir/":"/js/"}}</script>
        <script type=module src=/js/main.js></script><script type=module>import './js/inline.js'</script>
        <script type=application/json>"/no.png"</script><!-- <img src=/no.png> -->
        <IMG SRCSET="a.png, b,c.png 2x,d.png 3x"><video poster=e.png></video>
        <p style="background:url(&quot;f.png&quot;)"><noscript><img src=g.png></noscript>
        <template><img src=h.png></template><svg><use xlink:href="/icons.svg#star"/></svg>`,
      '/css/main.css': `@namespace url(/no); @import /* url(/no.png) */ 'more.css';
        a { content: "url(/no.png)"; background: URL( ../i.png ), url("/\\6a .png"), url(data:,x);
        mask: url(#m); b: image-set("/k.png" type("image/png"), url(/l.png) 2x) }`,
      '/js/main.js': `import 'lib'; import './static.js'; export * from './again.js'; // import './no.js'
        import(\`./lazy.js\`); new Worker(new URL('worker.js', import.meta.url));
        const built = ['js/lazy.css', '/m.png', '/absent.png', '/no'];`,
      '/icons.svg': '<svg><symbol id="star"><image href="n.png"/></symbol></svg>',
      '/app.webmanifest': '{"name":"no","icons":[{"src":"o.png"}]}',
      '/hidden': 'hidden',
    };
    const files = Object.fromEntries(leaves.map((name) => [`/${name}`, '']));
    const result = await exported({ ...routes, ...files }, '--path /hidden');
    expect(result.stderr).toContain(`Reading ${result.origin}\n`);
    expect(result.stdout, result.stderr).toBe('Exported 2 pages and 27 other files to out.\n');
    expect(namesOf(result.files)).toEqual(
      [
        ...leaves,
        'index.html',
        'hidden/index.html',
        'css/main.css',
        'js/main.js',
        'icons.svg',
        'app.webmanifest',
      ].sort(),
    );
    expect(result.asked.filter((path) => path.includes('/no'))).toEqual([]);
    expect(result.files['out/index.html']).toBe(routes['/']);
  });

  test('no other origin, by a link, an asset, a redirect or --path', async () => {
    const other = await siteWith({ '*': 'other' });
    const { files, stderr } = await exported({
      '/': `${links(other.origin, other.origin.slice(5), '/away')}<img src="${other.origin}/a.png">`,
      '/away': redirect(`${other.origin}/there?a&b`),
    });
    expect(files['out/away/index.html'], stderr).toContain(`0; url=${other.origin}/there?a&amp;b`);
    expectRefused(await exported({ '/': '<img src=a.png>', '/a.png': redirect(other.origin) }), [
      `/a.png (from /) redirects to ${other.origin}/, as a static file cannot`,
    ]);
    expectRefused(await exported({ '/': redirect(other.origin) }), ['Export that origin']);
    expectRefused(await exported({}, `--path ${other.origin.slice(5)}`), ['is not on']);
    expect(other.asked).toEqual([]);
  });

  test('a sheet with a large font inside it', async () => {
    const data = `data:font/woff2;base64,${'A'.repeat(12e6)}`;
    const sheet = `a{b:url(${data});c:url("${data}");d:url(/gone.png)}`;
    const result = await exported({ '/': '<link rel=stylesheet href=s.css>', '/s.css': sheet });
    expectRefused(result, ['1 problem,', '/gone.png (from /s.css) answers 404.']);
  });

  test('an endless calendar ends at the limit', async () => {
    const month = (req, res) =>
      typed('text/html', links(`/${Number(req.url.slice(1)) + 1}`))(req, res);
    expectRefused(await exported({ '/404.html': '', '*': month }, '--limit 30'), [
      'more than 30 addresses',
      'The last was /30, from /29.',
    ]);
  });

  test('a site of just the limit is exported, and the limit must be a count', async () => {
    const routes = { '/': links('/a', '/b', '/a#', '/'), '/a': '', '/b': '' };
    expect((await exported(routes, '--limit 3')).stdout).toContain('Exported 3 pages');
    expectRefused(await exported(routes, '--limit 2'), ['more than 2 addresses']);
    for (const limit of ['0', '1.5', '10,000', 'none'])
      expectRefused(await exported(routes, `--limit ${limit}`), [`above 0, not "${limit}"`]);
  });
});

describe('what is written', () => {
  test('each path has the file that a host looks for', async () => {
    const paths = [
      '/a b',
      '/日本語/',
      '/v1.2',
      '/x/%2e%2E/%2E./up',
      '/%2Ehidden',
      '/100%25',
      '/p.html',
      '/same',
      '/same/',
      '/same?utm=1',
      '/s.css?v=1',
      '/s.css?v=2',
    ];
    const routes = Object.fromEntries(
      paths
        .map((path) => new URL(path, 'http://site'))
        .map((url) => [url.pathname + url.search, 'x']),
    );
    const { files, stderr } = await exported({ ...routes, '/': links(...paths) });
    expect(namesOf(files), stderr).toEqual(
      ['.hidden', '100%', 'a b', 'same', 'up', 'v1.2', '日本語']
        .map((name) => `${name}/index.html`)
        .concat('index.html', 'p.html', 's.css')
        .sort(),
    );
  });

  test('a path with no right file is refused by name', async () => {
    const refused = {
      '/..%2F..%2Fescape': 'has the part "../../escape"',
      '/..%5Cescape': 'has the part "..\\\\escape"',
      '/nul%00': 'has the part "nul\\u0000"',
      '/a//b': 'has the part ""',
      '/caf%E9': 'is not percent-encoded UTF-8',
      [`/${'x'.repeat(256)}`]: 'has the part',
      '/.caribou-export': 'has a name that the export keeps',
      '/sheet': 'must end in .css',
      '/plain.html': 'is not HTML',
    };
    const pairs = [
      ['/Case', '/case'],
      ['/Dir/a', '/dir/b'],
      ['/\u00e9', '/e\u0301'],
      ['/data', '/data/1'],
      ['/list', '/list?page=2'],
      ['/both', '/both/'],
    ];
    const result = await exported({
      '/': links(...Object.keys(refused), ...pairs.flat()),
      '/sheet': typed('text/css', ''),
      '/plain.html': typed('text/plain', '<script>'),
      '/data': typed('application/json', '1'),
      '*': (req, res) => typed('text/html', req.url)(req, res),
    });
    expectRefused(result, [
      '15 problems',
      ...Object.entries(refused).map(
        ([path, why]) => `${path.replace('%5C', '\\')} (from /) ${why}`,
      ),
      'as both a file and a folder',
      'A static host ignores the query',
    ]);
    const lines = result.stderr.split('\n').map((line) => line.split(' '));
    for (const pair of pairs) expect(lines).toContainEqual(expect.arrayContaining(pair));
  });

  test("the server's own origin is left in no file", async () => {
    const routes = {
      '/': `<link rel=canonical href="ORIGIN/"><a href='ORIGIN/a?b&amp;c#top'></a><form action=ORIGIN/find></form>${links('https://example.com/s.css', '/map.xml')}`,
      '/a?b&c': '',
      '/a': '',
      '/s.css': 'a{b:url(ORIGIN/a.png)}',
      '/a.png': '',
      '/map.xml': '<loc>ORIGIN/a</loc>',
    };
    const unnamed = await exported(routes);
    expectRefused(unnamed, [`/ (from the command) holds ${unnamed.origin}`, '--site']);
    expect((await exported(routes, '--site https://example.com')).files).toMatchObject({
      'out/index.html': `<link rel=canonical href="https://example.com/"><a href="/a?b&amp;c#top"></a><form action="/find"></form>${links('/s.css', '/map.xml')}`,
      'out/s.css': 'a{b:url("/a.png")}',
      'out/map.xml': '<loc>https://example.com/a</loc>',
    });
  });

  test('the forms that need a server are listed once each', async () => {
    const { stdout } = await exported({
      '/': `<form method=post><button formaction=/drop></button></form><form action=/find></form><form action=/find></form>
        <form method=dialog></form><form action=https://example.com/></form><p hx-put=/like>`,
    });
    expect(stdout.split('\n').slice(1, -1)).toEqual([
      'These forms need a server:',
      ...['GET /find', 'POST /', 'POST /drop', 'PUT /like'].map((form) => `  ${form}, on /`),
    ]);
  });
});

describe('a failure', () => {
  test('names each broken link, fragment and asset, with its page', async () => {
    const result = await exported({
      '/': links('/page'),
      '/page': `${links('/gone', '/crash', '/cut', '/loop', '/lost', '/dev', '#nope', '/old#nor', '/new#é', '/new#named', '/new#/route', '/new#:~:text=a', '#')}
        <img src=/new><link rel=stylesheet href=/s.css integrity=sha256-x><svg><use href=/i.svg#no /></svg>`,
      '/crash': (_, res) => res.writeHead(500).end(),
      '/cut': (_, res) =>
        res.setHeader('content-type', 'text/html').write('<p>', () => res.destroy()),
      '/loop': redirect('/loop'),
      '/lost': redirect('/gone'),
      '/old': redirect('/new'),
      '/new': '<p id=é><a name=named>',
      '/dev': '<script type=module src=/@vite/client></script>',
      '/s.css': 'a{b:url(ORIGIN/no.png)}',
      '/i.svg': '<svg/>',
    });
    expectRefused(result, [
      '12 problems',
      '/gone (from /page) answers 404.',
      '/crash (from /page) answers 500.',
      '/cut (from /page) could not be read to its end',
      '/loop (from /page) redirects without end.',
      '/lost (from /page) redirects to /gone.',
      '/dev (from /page) comes from a development server.',
      '/page#nope (from /page) names an id',
      '/old#nor (from /page) names an id',
      '/i.svg#no (from /page) names an id',
      '/new (from /page) answers with a page',
      '/no.png (from /s.css) answers 404.',
      '/s.css (from /page) has absolute URLs',
    ]);
  });

  test('says what is wrong with the origin', async () => {
    const project = folderWith();
    const origin = `http://127.0.0.1:${await freePort()}`;
    for (const [given, message] of [
      [origin, `Nothing answers at ${origin}.`],
      [origin.slice(7), 'is an origin with no path'],
      [`${origin}/docs`, 'is an origin with no path'],
    ])
      expectRefused({ ...(await caribou(project, `export ${given} -o a/b`)), project }, [message]);
  });
});

describe('the folder', () => {
  test('an earlier export is replaced whole or not at all, and files of others stay', async () => {
    const { project } = await exported({ '/': links('/old'), '/old': 'old' });
    writeFiles(project, { 'out/CNAME': 'mine', 'out/.git/HEAD': 'mine', 'out/old/.DS_Store': '' });
    const before = filesIn(project);
    expect(await exported({ '/': links('/gone') }, '', project)).toMatchObject({
      status: 1,
      files: before,
    });
    const clash = await exported({ '/': links('/CNAME'), '/CNAME': '' }, '', project);
    expect(clash.stderr).toContain('would delete out/CNAME');
    expect(clash.files).toEqual(before);
    expect((await exported({ '/': links('/a'), '/a': '' }, '', project)).files).toEqual({
      'out/CNAME': 'mine',
      'out/.git/HEAD': 'mine',
      'out/index.html': links('/a'),
      'out/a/index.html': '',
    });
    writeFiles(project, { 'out/a/notes.txt': 'mine' });
    const { stderr, files } = await exported({ '/': '' }, '', project);
    expect(stderr).toContain('would delete out/a/notes.txt');
    expect(files['out/a/notes.txt']).toBe('mine');
  });

  test('an earlier export stays whole, however a later one fails', async () => {
    const earlier = { '/': `${links('/page')}<img src=/a.png>`, '/page': 'earlier', '/a.png': '1' };
    const { project, files } = await exported(earlier);
    const names = readdirSync(project, { recursive: true });
    const later = { '/': `later ${earlier['/']}`, '/page': 'later', '/a.png': '2' };
    const cut = (_, res) =>
      res.setHeader('content-type', 'image/png').write('2', () => res.destroy());
    for (const [routes, flags, message] of [
      [{ '/page': (_, res) => res.writeHead(500).end() }, '', 'answers 500'],
      [{ '/page': links('/#no') }, '', 'names an id'],
      [{ '/page': links('/a%2Fb'), '/a%2Fb': '' }, '', 'has the part'],
      [{ '/a.png': cut }, '', 'could not be read to its end'],
      [{ '/page': links('/more'), '/more': '' }, '--limit 3', 'more than 3 addresses'],
    ]) {
      const result = await exported({ ...later, ...routes }, flags, project);
      expect([result.status, result.stderr]).toEqual([1, expect.stringContaining(message)]);
      expect([result.files, readdirSync(project, { recursive: true })]).toEqual([files, names]);
    }
  });

  test('any other folder is refused before the first request', async () => {
    const mine = { 'out/index.html': 'mine' };
    const { stderr, files, asked } = await exported({ '/': '' }, '', folderWith(mine));
    expect(stderr).toContain('out holds index.html, and is not an earlier export.');
    expect([files, asked]).toEqual([mine, []]);
  });

  test('a slow export shows its progress, and an interrupt leaves the earlier one', async () => {
    const { project, files } = await exported({ '/': 'earlier' });
    const { origin } = await siteWith({ '/': links('/slow'), '/slow': () => {} });
    const child = spawn(process.execPath, [MAIN, 'export', origin, '-o', 'out'], { cwd: project });
    child.stderr.on('data', (text) => /Read 4 of the 5 /.test(text) && child.kill('SIGINT'));
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(filesIn(project)).toEqual(files);
    expect(readdirSync(join(project, 'out')).sort()).toEqual(['.caribou-export', 'index.html']);
  });
});
