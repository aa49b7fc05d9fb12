import { type Entity, linkTo } from './entities.js';
import { type Content, escape, link, tag } from './html.js';
import { pageCount, pager, readPageAddress } from './pager.js';
import { profileContent, profilePath } from './profile-site.js';
import type { Directory, Publisher } from './publishers.js';
import { Random } from './random.js';
import { pathOf, type Site } from './site.js';
import { capitalised, teaser } from './words.js';

/** One entry's parts, as markup. Only the name is always there. */
interface Entry {
  name: string;
  blurb: string;
  link: string;
}

export function directorySite(publisher: Publisher, seed: number): Site {
  const { name, origin, directories } = publisher;
  const all = [...directories.values()];
  const profiled = publisher.linking === 'profile' ? all.flatMap(({ entries }) => entries) : [];
  const profiles = new Map(profiled.map((entity) => [profilePath(entity), entity]));
  const locate = (url: URL) => {
    const [path, page] = readPageAddress(pathOf(url), url.searchParams, publisher.pageSize);
    return { directory: directories.get(path), page };
  };

  return {
    name,
    origin,
    menu: [
      ['/', 'All lists'],
      ['/news', 'News'],
      ['/contact', 'Get listed'],
      ['/login', 'Sign in'],
    ],
    health: 'well',
    indexed: [...directories.keys()],
    page(url) {
      if (pathOf(url) === '/') return { title: name, html: tag('h1', name) + linksTo(all) };
      const entity = profiles.get(pathOf(url));
      if (entity) return profileContent(entity, name, 0.25, new Random(seed, name, entity.slug));
      const { directory, page } = locate(url);
      if (!directory || !Number.isInteger(page) || page < 1 || page > pageCount(directory)) return undefined;
      const random = new Random(seed, name, directory.path, page);
      const { title, html } = directoryPage(directory, page, random);
      const related = linksTo(random.sample(all, 4).filter((other) => other !== directory));
      return { title, html: `${html}<aside class="sidebar">${tag('h2', 'More lists')}${related}</aside>` };
    },
    subjectOf: (url) => profiles.get(pathOf(url)),
    listedAt: (url) => locate(url).directory?.entries ?? [],
  };
}

function linksTo(directories: Directory[]): string {
  return `<ul>${directories.map(({ path, title }) => `<li>${link(path, title)}</li>`).join('')}</ul>`;
}

function directoryPage(directory: Directory, page: number, random: Random): Content {
  const { publisher, title, entries } = directory;
  const first = (page - 1) * publisher.pageSize;
  const shown = entries.slice(first, first + publisher.pageSize).map((entity) => entryOf(entity, publisher, random));
  return {
    title: `${title}${page > 1 ? ` – page ${page}` : ''} | ${publisher.name}`,
    html: [
      tag('h1', title),
      tag('p', `Showing ${first + 1} to ${first + shown.length} of ${entries.length}. This list is not exhaustive.`),
      LAYOUTS[publisher.layout](shown, first),
      pager(directory, page),
    ].join('\n'),
  };
}

function entryOf(entity: Entity, publisher: Publisher, random: Random): Entry {
  const { linking, linksName, legalForms } = publisher;
  const name = legalForms ? entity.record.name : entity.shortName;
  const blurb = escape(blurbOf(entity, publisher, random));
  if (linking === 'none') return { name: escape(name), blurb, link: '' };
  const [address, label] =
    linking === 'site' ? [linkTo(entity, random), 'Website'] : [profilePath(entity), 'View profile'];
  return linksName
    ? { name: link(address, name), blurb, link: '' }
    : { name: escape(name), blurb, link: link(address, label) };
}

function blurbOf({ sentences, record }: Entity, { blurb }: Publisher, random: Random): string {
  if (blurb === 'none' || sentences.length === 0) return '';
  const sentence = blurb === 'opening' ? sentences[0] : random.pick(sentences);
  const told = sentence.startsWith(record.name)
    ? sentence.slice(record.name.length).replace(/^(?:,[^,]*,)?\s*/, '')
    : sentence;
  return teaser(capitalised(told), random.between(60, 130));
}

const LAYOUTS: Record<Publisher['layout'], (entries: Entry[], first: number) => string> = {
  list: (entries) =>
    `<ul>${entries.map(({ name, blurb, link }) => `<li>${name}${blurb && ` – ${blurb}`}${link && ` (${link})`}</li>`).join('\n')}</ul>`,
  cards: (entries) =>
    `<div class="grid">${entries.map(({ name, blurb, link }) => `<div class="card"><h3>${name}</h3>${blurb && `<p>${blurb}</p>`}${link}</div>`).join('\n')}</div>`,
  table(entries, first) {
    const columns = (['name', 'blurb', 'link'] as const).filter((part) => entries.some((entry) => entry[part]));
    const head = columns.map((part) => tag('th', { name: 'Name', blurb: 'Description', link: 'Link' }[part]));
    const rows = entries.map(
      (entry, index) =>
        `<tr><td>${first + index + 1}</td>${columns.map((part) => `<td>${entry[part]}</td>`).join('')}</tr>`,
    );
    return `<table><thead><tr><th>#</th>${head.join('')}</tr></thead><tbody>${rows.join('\n')}</tbody></table>`;
  },
};
