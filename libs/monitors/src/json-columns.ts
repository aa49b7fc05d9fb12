import type * as contract from '#contract';
import type { Template as RunTemplate } from '#findall';

declare global {
  namespace PrismaJson {
    type Template = RunTemplate;
    type Aliases = contract.EntityRef[];
    type MonitorRecord = contract.MonitorRecord;
    type MonitorOutcome = contract.MonitorOutcome;
    type MonitorReport = contract.MonitorReport;
  }
}
