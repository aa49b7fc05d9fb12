import { type FindAllRun, type FindAllSchema, type Generator, LIMITS, type MatchCondition } from '#contract';

export type Tier = Exclude<Generator, 'preview'>;

/** A run as it is being edited. Numbers are kept as typed. */
export interface Plan extends Pick<
  FindAllSchema,
  'entity_type' | 'match_conditions' | 'enrichments' | 'source_policy'
> {
  sources: string[];
  tier: Tier;
  limit: string;
  cap: string;
  webhook: string;
}

const USUAL_LIMIT = 25;

export function planOf(schema: FindAllSchema, defaultSources: string[]): Plan {
  const {
    entity_type,
    match_conditions,
    enrichments,
    source_policy,
    generator,
    match_limit,
    sources = defaultSources,
  } = schema;
  return {
    ...{ entity_type, match_conditions, enrichments, source_policy, sources },
    tier: generator === 'preview' ? 'core' : generator,
    limit: String((generator === 'preview' ? null : match_limit) ?? USUAL_LIMIT),
    cap: '',
    webhook: '',
  };
}

/** For a new run that starts from an earlier one. */
export function planOfRun(schema: FindAllSchema, { max_cost_usd, metadata }: FindAllRun): Plan {
  const plan = planOf(schema, []);
  return {
    ...plan,
    tier: (['base', 'core', 'pro'] as const).find((tier) => tier === metadata.planned_tier) ?? plan.tier,
    limit: String(metadata.planned_limit ?? plan.limit),
    cap: String(max_cost_usd ?? ''),
  };
}

export function runInput(objective: string, { tier, limit, cap, webhook, ...plan }: Plan, isPreview = false): object {
  return {
    objective,
    ...plan,
    match_conditions: named(plan.match_conditions),
    generator: isPreview ? 'preview' : tier,
    match_limit: isPreview ? LIMITS.maxPreviewCandidates : Number(limit),
    // So that the full run, made from this preview, has the tier and limit that were chosen here.
    ...(isPreview && { metadata: { planned_tier: tier, planned_limit: limit } }),
    ...(cap && { max_cost_usd: Number(cap) }),
    ...(webhook && { webhook: { url: webhook } }),
  };
}

/** A condition left with no name is named after its last words, which tend to be those that set it apart. */
function named(conditions: MatchCondition[]): MatchCondition[] {
  const taken = new Set(conditions.map(({ name }) => name));
  return conditions.map(({ name, description }) => {
    if (name.trim()) return { name, description };
    const words = description.toLowerCase().match(/[\p{L}\p{N}]{1,40}/gu) ?? ['condition'];
    const stem = words.slice(-3).join('_');
    let made = stem;
    for (let number = 2; taken.has(made); number++) made = `${stem}_${number}`;
    taken.add(made);
    return { name: made, description };
  });
}
