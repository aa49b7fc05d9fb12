import { FileText } from 'lucide-react';
import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Citation, StoredSource } from '#contract';
import { useGet } from '../api/use-api.js';
import { OutsideLink } from '../controls/outside-link.js';
import { abridge, highlight } from '../text/highlight.js';

const [NEAR_CHARS, FAR_CHARS] = [400, 50_000];

export function CitedSource({ citation: { source_id, title, url, excerpts } }: { citation: Citation }) {
  const { data: source, error } = useGet<StoredSource>(`sources/${source_id}`, { staleTime: Infinity });
  const [isWide, setWide] = useState(false);
  const box = useRef<HTMLQuoteElement>(null);
  // The excerpts stand alone until the source has loaded, and if it cannot be.
  const pieces = useMemo(
    () => abridge(highlight(source?.text ?? excerpts.join('\n\n'), excerpts), isWide ? FAR_CHARS : NEAR_CHARS),
    [source, excerpts, isWide],
  );
  useLayoutEffect(() => {
    const quote = box.current?.querySelector('mark');
    if (box.current && quote)
      box.current.scrollTop = quote.offsetTop - Math.max(12, (box.current.clientHeight - quote.offsetHeight) / 2);
  }, [source, isWide]);

  return (
    <figure className="source">
      <figcaption>
        <FileText />
        <div>
          <strong className="clip">{title}</strong>
          <OutsideLink url={url} />
        </div>
      </figcaption>
      <blockquote ref={box} tabIndex={0} className={isWide ? 'wide' : ''}>
        {pieces.map(({ text, isQuote }, index) => (isQuote ? <mark key={index}>{text}</mark> : text))}
      </blockquote>
      <div className="row between hint">
        {error
          ? `The stored source cannot be shown. ${error.message}`
          : excerpts.length > 0
            ? 'Quoted from the stored source'
            : 'Read, but not quoted'}
        {source && source.text.length > NEAR_CHARS && (
          <button className="link" onClick={() => setWide(!isWide)}>
            {isWide ? 'Show less' : 'Show more'}
          </button>
        )}
      </div>
    </figure>
  );
}
