// The page as its tags say it is nested, before a browser repairs anything.
import { type Token, Tokenizer, TokenizerMode } from 'parse5';
import { isVoidName } from '../core/names.ts';

export interface PrintedElement {
  /** In lower case. The root's is empty. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** The offsets of its open tag. */
  readonly start: number;
  readonly end: number;
  readonly parent: PrintedElement | undefined;
  /** The nearest `template` around it, whose content has ids of its own. */
  readonly template: PrintedElement | undefined;
  /** SVG and MathML are foreign; any other XML is data. */
  readonly language: 'html' | 'foreign' | 'data';
  isClosed: boolean;
}

export interface PrintedPage {
  readonly root: PrintedElement;
  /** In the order of the page. */
  readonly elements: readonly PrintedElement[];
  /** Without white space. */
  readonly texts: readonly (readonly [parent: PrintedElement, text: string])[];
  /** End tags that close nothing. */
  readonly strays: readonly (readonly [parent: PrintedElement, name: string])[];
  readonly isDocument: boolean;
}

const TEXT_MODES = new Map<string, Tokenizer['state']>([
  ['script', TokenizerMode.SCRIPT_DATA],
  ['style', TokenizerMode.RAWTEXT],
  ['title', TokenizerMode.RCDATA],
  ['textarea', TokenizerMode.RCDATA],
]);

function languageInside({ language, name, attributes }: PrintedElement): typeof language {
  const holdsHtml =
    /^(?:foreignobject|desc|title|m[ions]|mtext)$/.test(name) ||
    (name === 'annotation-xml' && /html/i.test(attributes.get('encoding') ?? ''));
  return language === 'foreign' && holdsHtml ? 'html' : language;
}

export function readPrinted(html: string, isXml: boolean): PrintedPage {
  const root: PrintedElement = {
    name: '',
    attributes: new Map(),
    start: 0,
    end: 0,
    parent: undefined,
    template: undefined,
    language: isXml ? 'data' : 'html',
    isClosed: true,
  };
  const elements: PrintedElement[] = [];
  const texts: [PrintedElement, string][] = [];
  const strays: [PrintedElement, string][] = [];
  const openCounts = new Map<string, number>();
  let open = root;
  let isDocument = false;

  const count = (name: string, change: number): void => {
    openCounts.set(name, (openCounts.get(name) ?? 0) + change);
  };
  const moveTo = (element: PrintedElement): void => {
    open = element;
    // This is what makes it read CDATA sections.
    tokenizer.inForeignNode = isXml || languageInside(open) === 'foreign';
  };
  const onStartTag = ({ tagName: name, attrs, selfClosing, location }: Token.TagToken): void => {
    const attributes = new Map(attrs.map((each) => [each.name, each.value]));
    const isXhtml = isXml && (name === 'html' || attributes.get('xmlns')?.endsWith('/xhtml'));
    const language = /^(?:svg|math)$/.test(name)
      ? 'foreign'
      : isXhtml
        ? 'html'
        : languageInside(open);
    const followsHtml = !isXml && language === 'html';
    const element: PrintedElement = {
      name,
      attributes,
      start: location?.startOffset ?? 0,
      end: location?.endOffset ?? 0,
      parent: open,
      template: open.name === 'template' && open.language === 'html' ? open : open.template,
      language,
      isClosed: followsHtml ? isVoidName(name) : selfClosing,
    };
    elements.push(element);
    isDocument ||= open === root && /^(?:html|head|body|frameset)$/.test(name);
    if (element.isClosed) return;
    count(name, 1);
    moveTo(element);
    if (followsHtml) tokenizer.state = TEXT_MODES.get(name) ?? tokenizer.state;
  };
  const onEndTag = ({ tagName: name }: Token.TagToken): void => {
    if (!openCounts.get(name)) {
      strays.push([open, name]);
      return;
    }
    for (let isFound = false; !isFound; moveTo(open.parent ?? root)) {
      isFound = open.name === name;
      open.isClosed = isFound;
      count(open.name, -1);
    }
  };
  const ignore = (): void => {};
  const tokenizer: Tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag,
      onEndTag,
      onCharacter: ({ chars }) => texts.push([open, chars]),
      onDoctype: () => {
        isDocument = true;
      },
      onComment: ignore,
      onEof: ignore,
      onNullCharacter: ignore,
      onWhitespaceCharacter: ignore,
    },
  );
  moveTo(root);
  tokenizer.write(html, true);
  return { root, elements, texts, strays, isDocument };
}
