import { ArrowUpRight } from 'lucide-react';
import { webUrl } from '../text/links.js';

/** An address that is not on the web is shown as text. */
export function OutsideLink({ url }: { url: string }) {
  const target = webUrl(url);
  if (!target) return <span className="address clip">{url}</span>;
  return (
    <a className="address" href={target.href} title={target.href} target="_blank" rel="noopener noreferrer">
      <span className="clip">{target.host + target.pathname.replace(/\/$/, '')}</span>
      <ArrowUpRight />
    </a>
  );
}
