import { type Json, type JsonObject, LIMITS } from '#contract';
import { withoutMarkup } from './record-markup.js';
import { oneLine } from './record-text.js';

/** A value, and the top-level key that holds nothing else, if there is one. */
export interface KeyedValue {
  value: string;
  key?: string;
}

export const OWNERS = ['company', 'organization', 'organisation', 'org', 'business', 'entity', 'account', 'product'];
export const FIRST_NAME_KEYS = ['firstname', 'givenname'];
export const LAST_NAME_KEYS = ['lastname', 'familyname', 'surname'];
export const OWN_NAME_KEYS = ['name', 'fullname', 'displayname'];
const OTHER_NAME_KEYS = [...OWNERS.map((owner) => `${owner}name`), 'legalname', 'title', ...OWNERS, 'label'];
const SITE_KEYS = ['url', 'website', 'homepage', 'websiteurl', 'homepageurl', 'domain'];
export const URL_KEYS = [
  ...SITE_KEYS,
  ...OWNERS.flatMap((owner) => SITE_KEYS.map((key) => owner + key)),
  ...['site', 'web', 'link', 'uri', 'href', 'permalink'],
];
/** GeoJSON, JSON:API, Airtable and Elasticsearch put a record's fields one level down. */
const ENVELOPE_KEYS = ['properties', 'attributes', 'fields', '_source'];

const BARE_HOST = /^(?:\/\/)?(?:[\p{L}\p{N}-]+\.)+\p{L}[\p{L}\p{N}-]+(?::\d+)?(?:[/?#]|$)/u;

export function isRecord(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `Company Name`, `company_name` and `companyName` are one key. */
export function plainKey(key: string): string {
  return key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

export function isNameKey(key: string): boolean {
  return [...OWN_NAME_KEYS, ...OTHER_NAME_KEYS].includes(plainKey(key));
}

/** What an entity is called when only its address is known. */
export function nameFromUrl(url: string): string {
  return url.replace(/^https?:\/\/(?:www\.)?|\/$/gi, '');
}

/** Looks up a record's fields by their usual keys, however those are spelled. */
export class RecordFields {
  private readonly keys = new Map<string, string>();

  constructor(private readonly record: JsonObject) {
    for (const key of Object.keys(record).reverse()) this.keys.set(plainKey(key), key);
  }

  name(): KeyedValue | undefined {
    const name = this.all(OWN_NAME_KEYS)[0] ?? this.personName() ?? this.all(OTHER_NAME_KEYS)[0];
    return name ? { ...name, value: oneLine(name.value) } : this.inEnvelope((fields) => fields.name());
  }

  url(): KeyedValue | undefined {
    for (const found of this.all(URL_KEYS)) {
      const value = webAddress(found.value.trim());
      if (value) return { ...found, value };
    }
    return this.inEnvelope((fields) => fields.url());
  }

  hasUrlField(): boolean {
    return this.all(SITE_KEYS).length > 0;
  }

  text(): KeyedValue | undefined {
    return this.all(['text', 'content', 'body']).find(({ key }) => key !== undefined);
  }

  /** The best stand-in for a missing name. */
  likelyName(): string | undefined {
    const keys = [...this.keys.keys()].reverse();
    const short = (wanted: string[]) =>
      this.all(wanted)
        .map(({ value }) => oneLine(value))
        .filter((value) => value.length <= 100);
    const url = this.url();
    const words = keys.filter((key) => !key.endsWith('id') && !URL_KEYS.includes(key));
    return (
      short(keys.filter((key) => key.endsWith('name')))[0] ??
      (url && nameFromUrl(url.value)) ??
      short(words).find((value) => /\p{L}/u.test(value)) ??
      short(['id'])[0]
    );
  }

  private personName(): KeyedValue | undefined {
    const first = this.all(FIRST_NAME_KEYS)[0];
    const last = this.all(LAST_NAME_KEYS)[0];
    return first && last && { value: `${first.value} ${last.value}` };
  }

  private inEnvelope(find: (fields: RecordFields) => KeyedValue | undefined): KeyedValue | undefined {
    for (const key of ENVELOPE_KEYS) {
      const inner = this.record[key];
      const found = isRecord(inner) ? find(new RecordFields(inner)) : undefined;
      if (found) return { value: found.value };
    }
    return undefined;
  }

  private all(plainKeys: string[]): KeyedValue[] {
    const found: KeyedValue[] = [];
    for (const plain of plainKeys) {
      const key = this.keys.get(plain);
      if (key === undefined) continue;
      const value = this.record[key] ?? null;
      const text = typeof value === 'number' ? String(value) : withoutMarkup(firstText(value) ?? '');
      if (text.trim()) found.push(typeof value === 'object' ? { value: text } : { value: text, key });
    }
    return found;
  }
}

/** A field may hold several spellings: `["Mali", "Republic of Mali"]` or `{ "common": "Mali", ... }`. */
function firstText(value: Json): string | undefined {
  const texts = isRecord(value) ? spellings(value) : [value].flat();
  return texts.find((text): text is string => typeof text === 'string' && text.trim() !== '');
}

function spellings({ first, last, name, common, en, value, ...others }: JsonObject): (Json | undefined)[] {
  if (typeof first === 'string' && typeof last === 'string') return [`${first} ${last}`];
  return [name, common, en, value, ...Object.values(others)];
}

/** An address that has its scheme is kept as written, because users match results against their own data. */
export function webAddress(text: string): string | null {
  if (text.length > LIMITS.urlChars) return null;
  const url = BARE_HOST.test(text) ? `https://${text.replace(/^\/\//, '')}` : text;
  return /^https?:\/\/[^\n]+$/i.test(url) && URL.canParse(url) ? url : null;
}
