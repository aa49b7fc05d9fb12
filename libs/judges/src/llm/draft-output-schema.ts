import { clip, InvalidInputError, type JsonObject, LIMITS, ProviderError, type WorkContext } from '#contract';
import type { ModelClient, Tier } from '#model';
import { readOutputSchema } from '#schema';
import {
  type DraftedField,
  outputSchemaPrompt,
  type OutputSchemaReply,
  type SchemaRequest,
} from './output-schema.prompt.js';
import { listOf, objectOf } from './shapes.js';

/** Has the model choose the fields that answer a request. Gives a JSON Schema that `readOutputSchema` accepts. */
export async function draftOutputSchema(
  wanted: SchemaRequest,
  { client, tier }: { client: ModelClient; tier: Tier },
  context: WorkContext,
): Promise<JsonObject> {
  const reply: unknown = await client.ask({ ...outputSchemaPrompt(wanted), tier }, context);
  const members = membersOf((reply as OutputSchemaReply).fields);
  if (Object.keys(members).length === 0) throw new ProviderError('request', 'The model found no field to fill in.');
  const schema = objectOf(members);
  try {
    readOutputSchema(schema, ['schema']);
    return schema;
  } catch (error) {
    // The user wrote none of it, so it is not their input that is wrong.
    if (!(error instanceof InvalidInputError)) throw error;
    throw new ProviderError('request', `The model drafted a schema that cannot be used: ${error.message}`);
  }
}

function membersOf(fields: DraftedField[]): Record<string, JsonObject> {
  const members = new Map<string, JsonObject>();
  for (const field of fields.slice(0, LIMITS.enrichmentFields)) {
    const name = clip(field.name.trim(), LIMITS.fieldNameChars);
    if (name && !members.has(name)) members.set(name, schemaOf(field));
  }
  return Object.fromEntries(members);
}

function schemaOf({ description, type, list, fields = [] }: DraftedField): JsonObject {
  const members = type === 'object' ? membersOf(fields) : {};
  const scalar = type === 'object' ? 'string' : type;
  const object = Object.keys(members).length > 0 ? objectOf(members) : null;
  const described = { description: clip(description.trim(), LIMITS.descriptionChars) };
  if (list) return { ...listOf(object ?? { type: scalar }), ...described };
  // A member that cannot be null forces a model to make one up.
  return { ...(object ?? { type: [scalar, 'null'] }), ...described };
}
