// `npm run service`. PORT names another port than 3000.

import { app } from "./app.ts";

const origin = await app.listen({ host: "127.0.0.1", port: Number(process.env.PORT ?? 3000) });
const post = `curl ${origin}/users -H 'content-type: application/json' -d`;

console.log(`Listening on ${origin}. Try:

  ${post} '{"email":"ada","password":"short","age":7}'
  ${post} '{"email":"ada@example.com","display_name":"Ada","age":36,"password":"difference engine","password_again":"difference engine"}'
  ${post.replace("/users", "/users/9223372036854775809 -X PATCH")} '{"age":37}'
  curl ${origin}/openapi.json
`);
