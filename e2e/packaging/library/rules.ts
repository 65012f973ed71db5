export type Colour = `#${string}`;
export const colour = { safeParse: (data: unknown) => ({ success: true, data }) };
