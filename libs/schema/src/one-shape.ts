import type { JsonObject } from '#contract';
import type { Member, Shape } from './shape.js';

/** For a dialect without unions, the one shape that comes nearest to holding all of these. Text holds anything. */
export function oneShape(shapes: Shape[]): Shape {
  const [first] = shapes;
  if (first && first.kind !== 'any' && shapes.length === 1) return first;
  const source = {};
  if (shapes.every((shape) => shape.kind === 'object')) {
    return { kind: 'object', members: allMembers(shapes.map(({ members }) => members)), source };
  }
  if (shapes.every((shape) => shape.kind === 'list')) {
    const items = shapes.flatMap(({ leading, rest }) => (rest ? [...leading, rest] : leading));
    return { kind: 'list', leading: [], rest: items.length > 0 ? eitherOf(items) : undefined, source };
  }
  if (!shapes.every((shape) => shape.kind === 'scalar')) return { kind: 'scalar', type: 'string', source };
  const types = [...new Set(shapes.map(({ type }) => type))];
  const choices =
    shapes.every((shape) => shape.choices) && types.length === 1
      ? shapes.flatMap((shape) => shape.choices ?? [])
      : undefined;
  const isNumeric = types.every((type) => type === 'number' || type === 'integer');
  const type = (types.length === 1 ? types[0] : undefined) ?? (isNumeric ? 'number' : 'string');
  return { kind: 'scalar', type, choices: choices && [...new Set(choices)], source };
}

function allMembers(objects: Member[][]): Member[] {
  const named = new Map<string, Member[]>();
  for (const member of objects.flat()) named.set(member.name, [...(named.get(member.name) ?? []), member]);
  return [...named].map(([name, members]) => ({
    name,
    schema: eitherOf(members.map(({ schema }) => schema)),
    required: members.length === objects.length && members.every(({ required }) => required),
  }));
}

function eitherOf(schemas: JsonObject[]): JsonObject {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  return (distinct.length === 1 ? distinct[0] : undefined) ?? { anyOf: distinct };
}
