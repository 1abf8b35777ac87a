// Tests are transpiled and not type-checked: `tsc` checks the source alone.
export default {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  testEnvironment: "./test/support/environment.js",
  transform: {
    "\\.ts$": [
      "ts-jest",
      {
        useESM: true,
        tsconfig: {
          target: "es2023",
          module: "esnext",
          isolatedModules: true,
          esModuleInterop: true,
          rootDir: ".",
        },
      },
    ],
  },
  testTimeout: 180_000,
};
