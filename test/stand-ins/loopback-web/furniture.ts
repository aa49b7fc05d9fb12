import { type Content, escape, link, tag } from './html.js';
import { Random } from './random.js';

export interface Livery {
  name: string;
  origin: string;
  menu: [path: string, label: string][];
}

const COOKIES = [
  'We use cookies to make this site work, to measure how it is used and to show you relevant content. You can change your choice at any time.',
  'This website stores cookies on your device. Some are essential, while others help us and our partners improve your experience.',
];
const SMALL_PRINT: Livery['menu'] = [
  ['/privacy', 'Privacy policy'],
  ['/terms', 'Terms of use'],
  ['/privacy#cookies', 'Cookie settings'],
  ['/terms#accessibility', 'Accessibility'],
];
const STYLES = Array.from(
  { length: 400 },
  (_, n) =>
    `.u-${n.toString(36)}{margin:${n % 32}px auto;padding:0 ${n % 12}px;color:#${(4096 + n * 37).toString(16)}ff}`,
);
const SCRIPTS = Array.from(
  { length: 300 },
  (_, n) =>
    `function t${n}(e){return e&&e.length>${n}?window.dataLayer.push({event:"view_${n}",html:"<p>"+e+"</p>"}):null}`,
);

/** A whole page. Some sites mark their furniture with HTML's own elements, and the rest with class names alone. */
export function dress({ title, html }: Content, { name, origin, menu }: Livery, seed: number): string {
  const random = new Random(seed, 'theme', new URL(origin).hostname);
  const isSemantic = random.chance(0.6);
  const part = (element: string, classes: string[], inner: string) => {
    const used = isSemantic ? element : 'div';
    return `<${used} class="${random.pick(classes)}">${inner}</${used}>`;
  };
  const links = (items: Livery['menu']) =>
    `<ul>${items.map(([path, label]) => `<li>${link(path, label)}</li>`).join('')}</ul>`;
  const banner = `${tag('p', random.pick(COOKIES))}<button>Accept all</button><button>Manage preferences</button>`;
  const search = '<form action="/search"><input name="q" placeholder="Search"><button>Go</button></form>';
  const newsletter = `<form>${tag('h4', 'Stay in touch')}${tag('p', 'Get our latest updates in your inbox.')}<input type="email"><button>Subscribe</button></form>`;
  const copyright = tag('p', `© ${random.between(2019, 2026)} ${name}. All rights reserved.`.replace('..', '.'));
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
${tag('title', title)}${random.chance(0.5) ? `<meta property="og:site_name" content="${escape(name)}">` : ''}
<style>${STYLES.slice(0, random.between(150, 400)).join('')}</style>
<script>window.dataLayer=window.dataLayer||[];</script></head>
<body><a class="skip" href="#content">Skip to content</a>
${part('div', ['cookie-banner', 'consent', 'cc-window'], banner)}
${part('header', ['site-header', 'masthead', 'top'], `<a href="/"><img src="/logo.png" alt="${escape(name)}"></a>${part('nav', ['menu', 'navbar', 'u-1f'], links(menu))}${search}`)}
<div id="content">${part('main', ['content', 'page', 'wrap'], html)}</div>
${part('footer', ['site-footer', 'footer', 'bottom'], links(menu) + newsletter + links(SMALL_PRINT) + copyright)}
<script>${SCRIPTS.slice(0, random.between(100, 300)).join(';')}</script></body></html>`;
}
