import { defineConfig } from "vite";
import { coast } from "./tools/coast.ts";

export default defineConfig({
  plugins: [coast()],
  build: {
    outDir: "../api/shindocam_api/static",
    emptyOutDir: true,
    license: { fileName: "licenses.txt" },
    // MapLibre alone is this large. It loads only on pages that have a map.
    chunkSizeWarningLimit: 1200,
  },
  server: { proxy: { "/api": "http://127.0.0.1:8000" } },
});
