import type { SitePage } from '../stand-ins/sites.js';
import { usePageLoader } from '../support/page-loader.js';

const WALL = '<title>Hold on</title><h1>Are you a robot?</h1><p>Please complete the security check to continue.</p>';
const SHELL = '<div id="root"></div><script src="/app.js"></script>';
const answer =
  (status: number, body: string, type = 'text/html'): SitePage =>
  (response) =>
    response.writeHead(status, { 'content-type': type }).end(body);
const refresh = (to: string) => `<meta http-equiv="refresh" content="0; url=${to}">`;

describe('with no browser', () => {
  const web = usePageLoader(['firm']);

  test.each([200, 202, 403, 429, 503])('a bot wall that comes as %d is one, and is not tried again', async (status) => {
    web.sites.pages.set('firm/', answer(status, WALL));
    expect(await web.load('firm/')).toMatchObject({ cause: 'bot_wall', transient: false });
  });

  test.each([
    ['refused', false, answer(403, '<title>403 Forbidden</title><h1>Forbidden</h1>')],
    ['unreachable', true, answer(503, '<title>Under construction</title>')],
    ['empty', false, answer(200, ' ', 'text/plain')],
    ['redirect_loop', false, refresh('/other')],
    ['bot_wall', false, WALL + refresh('/solve')],
  ])('%s is told apart', async (cause, transient, page) => {
    web.sites.pages.set('firm/', page).set('firm/other', refresh('/'));
    expect(await web.load('firm/')).toMatchObject({ cause, transient });
    expect(web.sites.requests).not.toContain('firm/solve');
  });

  test('a wall in front of robots.txt is a wall, and no outage', async () => {
    web.sites.pages.set('firm/robots.txt', answer(503, WALL));
    expect(await web.load('firm/')).toMatchObject({ cause: 'bot_wall', transient: false });
  });

  test('a cookie outlasts a redirect by a meta tag', async () => {
    web.sites.pages.set('firm/', (response) =>
      response.setHeader('set-cookie', 'seen=1').end(`<html>${refresh('/in')}`),
    );
    web.sites.pages.set('firm/in', (response, { headers }) => response.end(`<p>Welcome, ${headers.cookie}</p>`));
    expect(await web.load('firm/')).toMatchObject({ text: 'Welcome, seen=1' });
  });

  test('a script shell says that a browser would help', async () => {
    web.sites.pages.set('firm/', SHELL);
    expect(await web.load('firm/')).toMatchObject({
      cause: 'needs_browser',
      reason: expect.stringContaining('install Chromium'),
    });
  });
});

describe('with a browser that does not start', () => {
  const web = usePageLoader(['firm'], { chromium: '/nowhere/chromium' });

  test('a shell names the setting, and a page with a little text is read as it is', async () => {
    web.sites.pages.set('firm/', SHELL).set('firm/thin', `<p>We weave wool.</p>${SHELL}`);
    expect(await web.load('firm/')).toMatchObject({
      cause: 'needs_browser',
      reason: expect.stringContaining('did not start'),
    });
    expect(await web.load('firm/thin')).toMatchObject({ text: 'We weave wool.' });
  });
});
