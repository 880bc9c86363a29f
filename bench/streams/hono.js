import { renderToReadableStream, Suspense } from 'hono/jsx/streaming';
import { streamedPage } from './page.jsx';

const page = streamedPage(Suspense, async (data, show) => show(await data));

export default (sections) => renderToReadableStream(page(sections));
