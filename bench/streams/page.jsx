import { cards } from '../engines/shared/elements.jsx';

/** The streamed page, given a library's `Suspense` and its way to read a promise. */
export function streamedPage(Suspense, read) {
  const Section = ({ data }) => read(data, cards);
  return (sections) => (
    <html lang="en">
      <body>
        <h1>Shop</h1>
        {sections.map((data) => (
          <Suspense fallback={<p>Loading</p>}>
            <Section data={data} />
          </Suspense>
        ))}
      </body>
    </html>
  );
}
