import { isObject, LIMITS } from '#contract';
import { keyAsWords } from '../../record-text.js';
import { escapeHtml } from '../escape-html.js';
import { wordsIn } from '../obstacles/sight.js';
import { BLOCKS, INLINE, oneOf } from '../tree.js';
import { parseJson } from './script-values.js';

const MAX_DEPTH = 60;
/** Values may be shared, so a small payload can stand for a huge tree. */
const MAX_VALUES = 200_000;
const SENTENCE_WORDS = 5;

/** The application's machinery, and wording that it keeps for other occasions. */
const MACHINERY =
  /^[_$]|config|settings|^env$|i18n|^locales?$|translation|^messages$|^dictionary$|^strings$|manifest|token|secret|consent|cookie|^errors?$|^notFound$|^forbidden$|^unauthorized$|^loading$|theme|style|^class(?:Name)?$|^(?:nav|navigation|menus?|router?|query|headers|seo|buildId|slug|key|type|nodeType|component|version|variant|layout|image|icon|logo|src|id|uuid|status|statusText)$|_id$/i;
const NAMES = ['name', 'companyName', 'company_name', 'title', 'heading', 'headline'];
const ADDRESSES = ['website', 'homepage', 'url', 'href', 'link'];
/** Keys that say nothing about their value. */
const WRAPPERS = oneOf(`
  props pageProps page data state result results attributes fields node nodes edges items children body content text
  value html rendered paragraph paragraphs blocks sections hero copy intro loaderData`);

/** Data as a page, so that it is laid out like any other. Empty unless it holds a sentence or several named things. */
export function dataAsHtml(values: unknown[]): string {
  const writer = new Writer();
  const html = values.map((value) => writer.write(value, '', 0)).join('');
  return writer.sentences > 0 || writer.names > 1 ? html : '';
}

class Writer {
  sentences = 0;
  names = 0;
  private values = 0;
  private room: number = LIMITS.webPageChars;
  private readonly seen = new Set<unknown>();

  write(value: unknown, label: string, depth: number): string {
    if (depth > MAX_DEPTH || this.values++ > MAX_VALUES || this.room < 0 || this.seen.has(value)) return '';
    if (typeof value === 'string') return this.string(value, label, depth);
    if (typeof value === 'number') return label ? this.line(label, String(value)) : '';
    if (typeof value !== 'object' || value === null) return '';
    this.seen.add(value);
    if (!Array.isArray(value)) return this.record(value as Record<string, unknown>, label, depth + 1);
    if (value[0] === '$' && typeof value[1] === 'string') return this.element(value[1], value[3], depth + 1);
    return value
      .slice(0, MAX_VALUES)
      .map((item) => this.write(item, label, depth + 1))
      .join('');
  }

  private string(text: string, label: string, depth: number): string {
    // SvelteKit keeps each reply's body as a string.
    const inner = /^[[{]/.test(text) ? parseJson(text) : null;
    if (inner) return this.write(inner, label, depth + 1);
    if (isMachineText(text) || (!label && wordsIn(text) < 2)) return '';
    if (wordsIn(text) >= SENTENCE_WORDS) this.sentences++;
    return /<\/[a-z]/i.test(text) ? `<div>${this.spend(text)}</div>` : this.line(label, text);
  }

  private record(record: Record<string, unknown>, label: string, depth: number): string {
    const keyIn = (keys: string[], pattern: RegExp) =>
      keys.find((key) => typeof record[key] === 'string' && pattern.test(record[key]));
    const nameKey = keyIn(NAMES, /^[^<$]{1,200}$/);
    const addressKey = nameKey && keyIn(ADDRESSES, /^(?:https?:\/)?\//);
    const entries = Object.entries(record).filter(
      ([key]) => key !== nameKey && key !== addressKey && !MACHINERY.test(key) && !key.endsWith('Id'),
    );
    // A thing's own facts come before the things inside it, whose headings would otherwise claim them.
    entries.sort(([, left], [, right]) => Number(holdsRecords(left)) - Number(holdsRecords(right)));
    const labelFor = (key: string) => {
      const words = WRAPPERS.has(key) || key.length < 3 || /[^\w -]/.test(key) ? '' : keyAsWords(key.slice(0, 60));
      return [nameKey ? '' : label.slice(-100), words].filter(Boolean).join(' > ');
    };
    const inside = entries.map(([key, value]) => this.write(value, labelFor(key), depth)).join('');
    if (!nameKey) return inside;

    if (addressKey || inside) this.names++;
    const name = this.spend(escapeHtml(String(record[nameKey])));
    const heading = addressKey ? `<a href="${this.spend(escapeHtml(String(record[addressKey])))}">${name}</a>` : name;
    const tag = inside.includes('<section>') ? 'h1' : 'h2';
    return `<section><${tag}>${heading}</${tag}>${inside}</section>`;
  }

  /** A React element, which is `["$", tag, key, props]`. A tag that starts with `$` is a component. */
  private element(tag: string, props: unknown, depth: number): string {
    if (!isObject(props)) return '';
    const isComponent = tag.startsWith('$');
    if (isComponent && typeof props.href !== 'string') return this.write(props, '', depth);
    const name = isComponent ? 'a' : tag;
    if (!BLOCKS.has(name) && !INLINE.has(name)) return '';
    const inside = [props.children]
      .flat(3)
      .slice(0, MAX_VALUES)
      .map((child) => {
        if (typeof child !== 'string' && typeof child !== 'number') return this.write(child, '', depth);
        const text = String(child).replace(/^\$(?:[^$].*)?$|^\$/s, '');
        if (wordsIn(text) >= SENTENCE_WORDS) this.sentences++;
        return this.spend(escapeHtml(text));
      });
    if (name === 'li') this.names++;
    const href = typeof props.href === 'string' ? ` href="${this.spend(escapeHtml(props.href))}"` : '';
    return `<${name}${href}>${inside.join('')}</${name}>`;
  }

  private line(label: string, text: string): string {
    return this.spend(`<p>${escapeHtml(label ? `${label}: ${text}` : text)}</p>`);
  }

  private spend(html: string): string {
    return (this.room -= html.length) < 0 ? '' : html;
  }
}

/** A reference, a path, a hash, a colour or code. */
function isMachineText(text: string): boolean {
  return /^$|^\$[^\d\s]\S*$|^[/#]\S*$|^data:|^[\w+/=-]{24,}$|^\S{1,999}\.(?:js|css|png|jpe?g|webp|svg|woff2?)$|\bfunction ?\(|=>|[;{]\s?\}/.test(
    text,
  );
}

function holdsRecords(value: unknown): boolean {
  return isObject(value) || (Array.isArray(value) && value.slice(0, 10).some(isObject));
}
