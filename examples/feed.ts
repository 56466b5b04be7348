// What `npm start` runs: GitHub's webhook messages and a feed of posts, or the file named after `--`, beside JSON.parse.

import { showFile } from "./feed/file.ts";
import { showPosts } from "./feed/posts.ts";
import { showWebhooks } from "./feed/webhooks.ts";

const [file] = process.argv.slice(2);
if (file === undefined) {
  await showWebhooks();
  await showPosts();
} else {
  await showFile(file);
}
