export const draft: string = 'first';
