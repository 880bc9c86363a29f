import * as basket from 'basket';
import * as language from './language.ts';
import { propsFrom } from './props.js';
import * as theme from './theme.js';
import views from './views.ts';

export async function page(): Promise<string> {
  return (await views).render('index', propsFrom([language, theme, basket]));
}
