import { z } from 'zod';

export const slugSchema = z.string().regex(/^[a-z-]+$/);
export type Slug = z.infer<typeof slugSchema>;
