import { type Command, InvalidArgumentError } from 'commander';
import type { DoctorOptions } from './doctor/doctor.js';

const LONGEST_TIMEOUT_SECONDS = 3_600;

export function addOperatorCommands(program: Command): void {
  program
    .command('doctor')
    .description('try the settings, database, queue, models and search, and say what to fix')
    .option('--json', 'print the findings as JSON')
    .option('--timeout <seconds>', 'how long each check may take', readSeconds, 60)
    .action(async (options: DoctorOptions) => {
      const { doctor } = await import('./doctor/doctor.js');
      await doctor(options);
    });

  program
    .command('backup')
    .description('write the embedded database and the generated secrets to one file; Muster may keep running')
    .argument('<path>', 'the file to write')
    .action(async (path: string) => {
      const { backUpTo } = await import('./backup.js');
      await backUpTo(path);
    });

  program
    .command('restore')
    .description('fill the data folder from a backup')
    .argument('<path>', 'a file that "muster backup" wrote')
    .option('--replace', 'restore into a folder that has data, and keep that data aside')
    .action(async (path: string, { replace = false }: { replace?: boolean }) => {
      const { restoreFrom } = await import('./backup.js');
      await restoreFrom(path, replace);
    });
}

function readSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= LONGEST_TIMEOUT_SECONDS) return seconds;
  throw new InvalidArgumentError(`It must be a number of seconds above 0, up to ${LONGEST_TIMEOUT_SECONDS}.`);
}
