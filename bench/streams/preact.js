import { Suspense, use } from 'preact/compat';
import { renderToReadableStream } from 'preact-render-to-string/stream';
import { streamedPage } from './page.jsx';

const page = streamedPage(Suspense, (data, show) => show(use(data)));

export default (sections) => renderToReadableStream(page(sections));
