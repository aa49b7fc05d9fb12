import { errorReply, httpReply } from '../../../test/stand-ins/model-server.js';
import { ANSWER, AT_ONCE, inTurn, serve, setUp, TEXT } from '../../../test/support/model-connection.js';
import { imageIn } from './image.js';
import { ImageRefusedError } from './request.js';

const bytes = Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), Buffer.alloc(400_000, 7)]);
const images = [{ mediaType: 'image/png', bytes }];

test.each([
  ['\x89PNG\r\n\x1a\n', 'image/png'],
  ['\xff\xd8\xff\xe1', 'image/jpeg'],
  ['GIF89a', 'image/gif'],
  ['RIFF\n\0\0\0WEBPVP8', 'image/webp'],
  ['RIFF\n\0\0\0WAVEfmt', undefined],
  ['GIF files are images', undefined],
])('bytes that open with %j are %s', (head, type) => {
  expect(imageIn(Buffer.from(head, 'latin1'))?.mediaType).toBe(type);
});

test('an image is sent whole beside the input, and again with a correction', async () => {
  const { ask, requests } = await setUp(inTurn({ town: 'Bamako' }, ANSWER));
  expect(await ask({ images })).toEqual(ANSWER);
  expect(requests.map((call) => [call.input, call.images[0]?.equals(bytes)])).toEqual([
    ['Mali', true],
    ['Mali', true],
  ]);
});

test('estimated usage does not count an image as text', async () => {
  const { ask, seen } = await setUp(() => httpReply(200, { choices: [{ message: { content: TEXT } }] }));
  await ask({ images });
  expect(seen.usage.input_tokens).toBeGreaterThan(1_000);
  expect(seen.usage.input_tokens).toBeLessThan(1_200);
});

test.each([
  errorReply(400, 'Invalid content type. image_url is only supported by certain models.'),
  errorReply(400, 'medium is not a multimodal model'),
  errorReply(404, 'No endpoints found that support image input'),
  errorReply(500, 'image input is not supported - hint: you may need to provide the mmproj'),
  httpReply(413, '<html>'),
])('a refused image names the setting, is not retried, and leaves the model in use (%#)', async (refusal) => {
  const spare = await serve(() => ({ city: 'Spare' }));
  const fallback = { baseUrl: spare.url, model: 'spare' };
  const { ask, failure, requests } = await setUp((call) => (call.images.length > 0 ? refusal : ANSWER), { fallback });
  const error = await failure({ images });
  expect(error).toBeInstanceOf(ImageRefusedError);
  expect(error.message).toMatch(/MUSTER_MODEL_CORE names a model with vision/);
  expect([await ask(), requests.length]).toEqual([ANSWER, 2]);
});

test('an outage is still an outage when it mentions images', async () => {
  const { ask } = await setUp(inTurn(errorReply(503, 'The image service is overloaded', {}, AT_ONCE), ANSWER));
  expect(await ask({ images })).toEqual(ANSWER);
});
