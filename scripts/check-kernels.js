// Checks the types of the .as.ts files, which only AssemblyScript's own compiler knows.
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { compile, folders } = await import("./kernels/compile.js");
for (const folder of folders) await compile(folder, true);
