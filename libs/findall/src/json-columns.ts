import type * as contract from '#contract';
import type { QuotePlace } from '#evidence';
import type { QueryGroup } from '#judges';
import type { StoredMcpServer } from '#research';
import type * as web from '#web';
import type * as odds from './scheduling/odds.js';

declare global {
  namespace PrismaJson {
    type Plan = QueryGroup[];
    type Verdicts = Record<string, contract.VerdictCounts | undefined>;
    type Odds = odds.Odds;
    type Coverage = contract.Coverage;
    type OutputSchema = contract.Enrichment['output_schema'];
    type McpServers = StoredMcpServer[];
    type SearchResult = web.SearchResult;
    type Value = contract.Json;
    type Citations = contract.Citation[];
    type Parts = contract.PartBasis[];
    type Places = QuotePlace[];
  }
}
