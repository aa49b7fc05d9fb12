import { Injectable, type LoggerService } from '@nestjs/common';
import { destination, type Logger, pino } from 'pino';
import { messageOf } from '#contract';
import { Settings } from './settings/settings.js';

/** JSON lines on stderr, so that stdout carries only a command's result. */
@Injectable()
export class Log {
  private readonly pino: Logger;

  constructor(settings: Settings) {
    this.pino = pino({ level: settings.logLevel }, destination({ fd: 2, sync: true }));
  }

  info(message: string, fields: object): void {
    this.pino.info(fields, message);
  }

  /** Something went wrong that Muster recovers from by itself. */
  warn(message: string, cause: unknown, fields: object = {}): void {
    this.pino.warn({ ...fields, cause: messageOf(cause) }, message);
  }

  /** Only the stack is logged: an error's other properties can hold connection details. */
  error(message: string, cause: unknown, fields: object = {}): void {
    this.pino.error({ ...fields, cause: cause instanceof Error ? cause.stack : String(cause) }, message);
  }

  forNest(): LoggerService {
    return {
      log: (message: unknown) => this.pino.debug(messageOf(message)),
      warn: (message: unknown) => this.pino.warn(messageOf(message)),
      error: (message: unknown) => this.pino.error(messageOf(message)),
    };
  }
}
