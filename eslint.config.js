import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of src/, lowest first. Each may import only those before it. */
const LAYERS = [
  "core",
  "display",
  "linalg",
  "numerics",
  "symbolic",
  "fem",
  "spline-projection",
  "blending",
  "magnus",
  "io",
  "solvers",
  "models",
];

const layerZones = LAYERS.map((layer, index) => ({
  target: `./src/${layer}`,
  from: "./src",
  except: LAYERS.slice(0, index + 1).map((lower) => `./${lower}`),
  message: `src/${layer} may import only from: ${LAYERS.slice(0, index + 1).join(", ")}.`,
}));

export default defineConfig(
  globalIgnores(["dist", "report", "kantor-notebooks"]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      curly: ["error", "multi-line"],
      eqeqeq: "error",
      "max-statements-per-line": "error",
      "one-var": ["error", "never"],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["src/**/*.ts", "kernel/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      ...importX.flatConfigs.typescript.settings,
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        { zones: [...layerZones, { target: "./src", from: "./kernel" }] },
      ],
    },
  },
  {
    files: ["test/**"],
    rules: { "no-loss-of-precision": "off" },
  },
);
