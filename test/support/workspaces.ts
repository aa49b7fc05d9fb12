import { Api } from './api.js';
import { MAKERS } from './makers.js';
import type { World } from './world.js';

export const WORKSPACES = '/v1beta/workspaces';

/** A new workspace with its own copy of the collection `makers`. */
export async function addWorkspace({ api }: World, workspace_id: string, limits: object = {}) {
  const { admin_key, webhook_secret } = await api.post(WORKSPACES, { workspace_id, ...limits });
  const own = new Api(api.url, admin_key.key);
  await own.post('/v1beta/collections/makers/documents', { documents: MAKERS });
  return { api: own, path: `${WORKSPACES}/${workspace_id}`, secret: webhook_secret as string };
}

export async function addKey(api: Api, scope: string, name = scope) {
  const { key, key_id } = await api.post(`${WORKSPACES}/current/keys`, { name, scope });
  return { api: new Api(api.url, key), key_id, revoke: () => api.delete(`${WORKSPACES}/current/keys/${key_id}`) };
}
