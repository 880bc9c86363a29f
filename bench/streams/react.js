import { PassThrough } from 'node:stream';
import { Suspense, use } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { streamedPage } from './page.jsx';

const page = streamedPage(Suspense, (data, show) => show(use(data)));

// On Node, React's manual advises this over its Web stream.
export default (sections) => {
  const output = new PassThrough();
  const stream = renderToPipeableStream(page(sections), {
    onShellReady: () => stream.pipe(output),
  });
  return output;
};
