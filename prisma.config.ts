import { defineConfig } from 'prisma/config';

export default defineConfig({
  schema: 'prisma/schema.prisma',
  // `prisma migrate diff` wants a URL even when it compares files.
  datasource: { url: process.env.DATABASE_URL ?? 'postgresql://127.0.0.1/muster' },
});
