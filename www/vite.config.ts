import { defineConfig } from "vite";
import { firstModule } from "./first-module.ts";
import { offline } from "./offline/plugin.ts";

const port = process.env.CUTOFF_PORT;
const server = { port: Number(port ?? 5173), strictPort: port !== undefined };

export default defineConfig({
  // Relative addresses, so that the site works under any path.
  base: "./",
  plugins: [firstModule(), offline()],
  server,
  preview: server,
  worker: { format: "es" },
  build: {
    // The first browsers with light-dark(), which the tokens are written in.
    target: ["chrome123", "firefox128", "safari17.5"],
    // The Content-Security-Policy allows no fonts from data: addresses.
    assetsInlineLimit: 0,
    license: { fileName: "licences/packages.txt" },
  },
});
