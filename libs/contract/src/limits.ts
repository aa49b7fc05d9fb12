const KIB = 1024;
const MIB = 1024 * KIB;

/** Every limit that a user can meet. Each needs its row in docs/limits.md, and a test compares the two. */
export const LIMITS = {
  jsonBodyBytes: 8 * MIB,
  uploadBytes: 32 * MIB,
  formFields: 20,
  jsonDepth: 64,
  /** Parsed, a value can take twenty times the room of its text. */
  jsonValues: 500_000,
  idChars: 100,
  nameChars: 1_000,
  urlChars: 4_096,
  streamTimeoutSeconds: 6_000,
  pageSize: 500,
  idempotencyKeyChars: 255,

  stallSeconds: 60,
  /** Excel holds 32,767 characters in a cell, and CSV may add an apostrophe. */
  exportCellChars: 32_766,

  keyNameChars: 200,
  tokenSeconds: 21_600,
  secretOverlapSeconds: 604_800,
  allowance: 1_000_000,

  objectiveChars: 10_000,
  entityTypeChars: 200,
  conditions: 30,
  fieldNameChars: 200,
  descriptionChars: 5_000,
  minMatches: 5,
  maxMatches: 1_000,
  maxPreviewCandidates: 10,
  enrichments: 20,
  exclusions: 10_000,
  excludedRuns: 50,
  listedCandidates: 10_000,
  sources: 50,
  policyDomains: 200,
  metadataKeys: 100,
  metadataKeyChars: 200,
  metadataValueChars: 5_000,
  webhookEventTypes: 100,
  runCostUsd: 1_000_000,
  runTimeoutSeconds: 604_800,

  monitors: 500,
  scheduleChars: 200,
  staleAfterDays: 3_650,
  monitorRechecks: 1_000,
  monitorWebhookBytes: 80 * KIB,

  enrichmentFields: 100,
  schemaProperties: 2_000,
  schemaEnumValues: 5_000,
  schemaDepth: 8,
  schemaChars: 100_000,
  patternChars: 1_000,

  mcpServers: 10,
  mcpHeaders: 50,
  mcpHeaderChars: 8_192,
  mcpAllowedTools: 200,
  mcpCatalogueChars: 48_000,
  mcpConnectSeconds: 20,
  mcpCallSeconds: 60,
  mcpReplyBytes: 8 * MIB,
  mcpResultChars: 200_000,

  taskInputChars: 50_000,
  parseTextChars: 1_000_000,
  parseImageBytes: 20 * MIB,
  parsePromptChars: 20_000,
  parseParts: 100,
  /** The rules run on the main thread, so this bounds a pause there. */
  parseRulesChars: 100_000,
  parseSeconds: 600,

  collectionNameChars: 100,
  documentsPerUpload: 100_000,
  documentChars: 5_000_000,
  uploadTextChars: 128 * MIB,

  pdfPages: 500,
  pdfStreamBytes: 64 * MIB,
  htmlElements: 1_000_000,
  links: 5_000,
  tableColumns: 1_000,
  unpackedBytes: 512 * MIB,
  readerSeconds: 60,
  readerHeapBytes: 1_024 * MIB,

  downloadBytes: 10 * MIB,
  contentCodings: 3,
  redirects: 10,
  metaRedirects: 2,
  robotsBytes: 512 * KIB,
  /** A page is split into passages on the main thread, so its length bounds a pause there. */
  webPageChars: 1_000_000,
} as const;
