import { Controller, Get, Module, Render } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as basket from 'basket';
import { caribou } from 'caribou/express';
import * as language from './language.ts';
import { observe } from './observe.js';
import { propsFrom } from './props.js';
import * as theme from './theme.js';
import views from './views.ts';

@Controller()
class Pages {
  @Get()
  @Render('index')
  index(): object {
    return propsFrom([language, theme, basket]);
  }
}

@Module({ controllers: [Pages] })
class Application {}

async function main(): Promise<void> {
  const app = await NestFactory.create(Application, { logger: ['error'] });
  app.use(caribou(await views));
  await app.listen(0, '127.0.0.1');
  await observe(async () => (await fetch(await app.getUrl())).text());
  await app.close();
}

main();
