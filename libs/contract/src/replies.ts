import type { CollectionList, EntityList, FilePage, RemovalReply, StoredSource, UploadReply } from './collections.js';
import type { Bill, Candidate, EntitySet, ErrorReply, FindAllResult, FindAllRun, FindAllSchema } from './findall.js';
import type { Monitor, MonitorRecord, MonitorReport, MonitorRun } from './monitors.js';
import type { Paged, RunPage } from './paging.js';
import type { ParseReply } from './parse.js';
import type { Timestamp } from './scalars.js';
import type { SchemaReport } from './schemas.js';
import type { Server } from './server.js';
import type { EventContent, TaskInput, TaskResult, TaskRun } from './tasks.js';
import type { DeliveryPage } from './webhooks.js';
import type { ApiKey, NewApiKey, NewWorkspace, RotatedSecret, Token, Workspace } from './workspaces.js';

/** Every reply, by the name that routes give it. The build turns these types into the OpenAPI document's schemas. */
export interface Replies {
  error: ErrorReply;
  events: EventContent & { timestamp: Timestamp; event_id: string };
  deliveries: DeliveryPage;
  server: Server;

  draft: FindAllSchema & { usage: Bill };
  schema: FindAllSchema;
  run: FindAllRun;
  runs: RunPage;
  result: FindAllResult;
  candidates: Paged<{ candidates: Candidate[] }>;
  deletedRun: { findall_id: string; deleted: true };
  entities: EntitySet;
  entityList: EntityList;

  task: TaskRun;
  taskInput: TaskInput;
  taskResult: TaskResult;

  monitor: Monitor;
  monitors: Paged<{ monitors: Monitor[] }>;
  monitorRun: MonitorRun;
  monitorRuns: Paged<{ runs: MonitorRun[] }>;
  monitorReport: MonitorRun & MonitorReport;
  monitorResults: Paged<{ candidates: MonitorRecord[] }>;
  deletedMonitor: { monitor_id: string; deleted: true };

  collections: CollectionList;
  files: FilePage;
  upload: UploadReply;
  removal: RemovalReply;
  source: StoredSource;

  parsed: ParseReply;
  schemaReport: SchemaReport;

  workspace: Workspace;
  workspaces: { workspaces: Workspace[] };
  newWorkspace: NewWorkspace;
  rotation: RotatedSecret;
  key: ApiKey;
  keys: { keys: ApiKey[] };
  newKey: NewApiKey;
  token: Token;
}
