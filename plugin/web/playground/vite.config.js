import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  build: {
    outDir: "../../../build-web/playground",
    emptyOutDir: true,
    license: { fileName: "LICENSES-editor.md" },
  },
  worker: { format: "es" },
});
