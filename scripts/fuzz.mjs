// `npm run fuzz`. Its flags are in docs/testing.md.
import { withBundle } from "./bundle-tests.mjs";

await withBundle("./test/fuzz/main.ts", [], (url) => import(url));
