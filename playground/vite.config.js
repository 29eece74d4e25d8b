import { defineConfig } from "vite";
import { embedBundle } from "../scripts/embed.mjs";

export default defineConfig({
  // The built folder works at any path of any static server.
  base: "./",
  worker: { format: "es", plugins: () => [embedBundle] },
  build: { chunkSizeWarningLimit: 1500 },
});
