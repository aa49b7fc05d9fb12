import type * as contract from '#contract';
import type * as findall from '#findall';

declare global {
  namespace PrismaJson {
    type Template = findall.Template;
    type Aliases = contract.EntityRef[];
    type MonitorRecord = contract.MonitorRecord;
    type MonitorOutcome = contract.MonitorOutcome;
    type MonitorReport = contract.MonitorReport;
  }
}
