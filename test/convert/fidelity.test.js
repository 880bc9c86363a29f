import { describe, expect, test } from 'vitest';
import { convert } from '../../dist/convert/convert.js';
import { decodeHtml } from '../../dist/convert/decode.js';
import { caribou } from '../cli/caribou.js';
import { projectWith } from '../support/files.js';
import { roundTrip } from './round-trip.js';

const KEPT = [
  '<![if !mso]><p>a</p><![endif]>',
  '<!--[if mso]><v:rect/><![endif]--><!--[if !mso]><!--><b>a</b><!--<![endif]-->',
  '<p>😀<?php echo 1 ?><![CDATA[x]]><!ELEMENT a><!></3><!😀><!--?a?--></p>',
  '<?xml version="1.0"?><!DOCTYPE html PUBLIC "" "a"><html><head></head><body></body></html>',
  '<div "odd"><![if !mso]><o:P></o:P><![endif]></div>',
  '<!DOCTYPE html slip><html><head></head><body></body></html>',
  '<svg><rdf:RDF><cc:Work rdf:About=""></cc:Work></rdf:RDF><flowRoot myName="a"></flowRoot></svg>',
  '<o:OfficeDocumentSettings><o:PixelsPerInch>96</o:PixelsPerInch></o:OfficeDocumentSettings>',
  '<input [ngModel]="a" *ngIf="b" (keyUp)="c" hx-boost="" once="" online="1" on-label="x">',
  '<table bgcolor="red"><tbody><tr><td cellpadding="0" mso nowrap>a</td></tr></tbody></table>',
  '<center><font face="a">b</font></center><v:roundrect arcsize="1"></v:roundrect><br clear="all" x>',
  '<svg><a target="a" transform="b" x="1"></a><style x="1"></style></svg><math foo="1"></math>',
  '<meta content="0;url=javascript:a" http-equiv="refresh"><script src="data:text/vtt,a"></script>',
  '<p length="1" constructor="a" style class onclick="" onmadeup="a"></p>',
];

const XML = [
  '<?xml version="1.0" encoding="UTF-8"?><?xml-stylesheet href="a>b"?><rss version="2.0"><link>a</link><pubDate /><description><![CDATA[<p>a</p>]]></description><title>a\n  b&#13;</title></rss>',
  '<?xml version="1.0"?><svg xmlns:inkscape="i"><sodipodi:namedview inkscape:pageOpacity="0" pagecolor="a" /><metadata><rdf:RDF><dc:title /></rdf:RDF></metadata><font><p /></font><script>a&lt;b</script></svg>',
  '<?xml version="1.0"?><!DOCTYPE a [<!-- ] \' --><!ENTITY e "<b>]</b>">]><a><b>&e;</b><c d="&f;"/><g h="1" H="2"/><é1 /><è1 /></a>',
];

test.each(KEPT)('keeps %j', async (html) => {
  expect(await roundTrip([html])).toEqual([{ html, notes: [] }]);
});

test.each(XML)('keeps the XML %j', async (xml) => {
  expect(await roundTrip([xml], {}, { format: 'xml' })).toEqual([
    { html: xml, notes: [expect.stringContaining("format: 'xml'")] },
  ]);
});

test('an SVG file renders as XML and in a page', async () => {
  const file = `<!DOCTYPE svg [<!ENTITY ns "urn:a">]>
<svg xmlns="&ns;">
  <style>
<![CDATA[a>b{}]]></style>
  <text><tspan/>
<tspan/></text>
</svg>`;
  const [inPage] = await roundTrip([file], { file: 'a.svg' });
  const [alone] = await roundTrip([file], { file: 'a.svg' }, { format: 'xml' });
  const start = '<svg xmlns="urn:a"><style>\na&gt;b{}</style><text>';
  expect(inPage.html).toContain(`${start}<tspan></tspan>\n<tspan></tspan></text></svg>`);
  expect(alone.html).toContain(`${start}<tspan />\n<tspan /></text></svg>`);
});

test.each([
  ['\n<p id=a ID=b>', /repeated attribute.*line 2/],
  ['<body id=a>\n<body id=b>', /repeated attribute.*line 2/],
  ['<p>a</p>\n<!DOCTYPE html>', /doctype.*line 2/],
  ['<p>a</p>\n<a href="', /ends inside a tag/],
  ['<p>a</p><!-- b', /never closed/],
  ['<p>a</p id=b>', /end tag's attributes/],
  ['<p>a</p></div>', /closes nothing.*<\/div> on line 1/],
  ['<form>\n<form></form>', /does not allow.*<form> on line 2/],
  ['<table>{% for %}<tr><td>a</table>', /moved before it/],
  ['<v:fill/><p>a</p>', /does not close/],
  ['<?php if ($a > 1) ?>', /first ">"/],
  ['<![CDATA[a > b]]>', /first ">"/],
  ['\n<p title="a&#13;b">', /carriage return.*<p> on line 2/],
  ['<svg><style>a&#13;b</style></svg>', /carriage return/],
  ['<?xml version="1.0"?>\n<svg a=1></svg>', /not well-formed XML.*line 2/],
  ['<?xml version="1.0" encoding="latin1"?><html></html>', /now utf-8/],
  ['<p a a>\n'.repeat(7), /line 5 and 2 more/],
  ['<body></body>\n<script></script>', /after the end of the body/],
  ['<body>a</body></html>b', /after the end of the body/],
])('reports the change to %j', (html, note) => {
  expect(convert(html, {}).notes).toEqual([expect.stringMatching(note)]);
});

describe('decoding', () => {
  const binary = (text) => Buffer.from(text, 'latin1');

  test.each([
    ['<p>\xef\xbf\xbd', undefined, '<p>\ufffd'],
    ['\xef\xbb\xbf\xc3\xa9', 'koi8-r', 'é'],
    ['\x93a\x94\x80', 'latin1', '“a”€'],
    ['<meta charset=latin1>\xc3\xa9', 'utf-8', '<meta charset=latin1>é'],
    ['a\0', 'utf-16le', 'a'],
  ])('%j with --encoding %s', (bytes, label, text) => {
    expect(decodeHtml(binary(bytes), label)).toBe(text);
  });

  test.each([
    ['<p>caf\xe9'],
    ['<meta charset=utf-8>caf\xe9'],
    ['<meta charset=shift_jis>\x93'],
    ['<meta charset=iso-2022-kr>'],
    ['<?xml version="1.0" encoding="koi8-r"?>\xd1'],
    ['\xff\xfea\0b'],
    ['\xff\xfe\0\0a\0\0\0'],
    ['<\0p\0>\0'],
    ['<p>', 'latin-one'],
  ])('refuses %j', (bytes, label) => {
    expect(() => convert(decodeHtml(binary(bytes), label), {})).toThrow('--encoding');
  });
});

test('the result passes check, and an attribute misspelt in it later does not', async () => {
  const files = [...KEPT, ...XML].map((text, index) => [
    `views/${index}.bou`,
    convert(text, {}).code,
  ]);
  const edited = convert('<a href=a cellpadding=0>', {}).code.replace('href', 'hreff');
  const cwd = projectWith({ ...Object.fromEntries(files), 'views/edited.bou': edited }, [
    'typescript',
  ]);
  const { stdout } = await caribou(cwd, 'check views');
  expect(stdout.match(/^.* - error .*/gm)).toEqual([expect.stringMatching(/edited\.bou.*hreff/)]);
});
