import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { InvalidInputError } from '#contract';
import { Access, type Caller } from '#workspaces';
import { Needs, Who } from '../http/api-key.guard.js';
import { Documented } from '../http/replies.js';
import { TokenDto } from './workspaces.dto.js';

@ApiTags('Workspaces')
@Controller('v1beta/tokens')
export class TokensController {
  constructor(private readonly access: Access) {}

  @Post()
  @HttpCode(200)
  @Needs('read')
  @Documented('Get a short-lived token that reads one run, for use as ?token=', 'token')
  create(@Who() caller: Caller, @Body() { findall_id, run_id = findall_id, expires_in = 900 }: TokenDto) {
    if (!run_id || (findall_id && findall_id !== run_id))
      throw InvalidInputError.at(['body', 'findall_id'], 'give either this or run_id');
    return this.access.issueToken(caller, run_id, expires_in);
  }
}
