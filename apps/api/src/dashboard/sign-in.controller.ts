import type { IncomingHttpHeaders } from 'node:http';
import { Body, Controller, Header, Headers, HttpCode, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ForbiddenError, LIMITS } from '#contract';
import { Public } from '../http/api-key.guard.js';
import { DocumentedPublic } from '../http/replies.js';
import { Text } from '../validation/fields.js';
import { isFromLocalPage } from './local-request.js';
import { SignIn } from './sign-in.service.js';

class SignInDto {
  @Text(LIMITS.idChars, { description: 'The last part of the link.' })
  code!: string;
}

@ApiTags('Dashboard')
@Public(true)
@Controller('v1beta/sign-in')
export class SignInController {
  constructor(private readonly signIn: SignIn) {}

  @Post()
  @HttpCode(200)
  @Header('cache-control', 'no-store')
  @DocumentedPublic('Trade the code in the link that serve prints for a key, from the dashboard on loopback', 'newKey')
  redeem(@Headers() headers: IncomingHttpHeaders, @Body() { code }: SignInDto) {
    if (!isFromLocalPage(headers))
      throw new ForbiddenError(
        "A sign-in link works only on the server's own machine, with no proxy. Enter an API key.",
      );
    return this.signIn.redeem(code);
  }
}
