/** ESLint holds the layers of lib. This holds what takes the whole import graph to see. */
module.exports = {
  forbidden: [
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
    {
      name: "jvm-tests-need-no-cluster",
      severity: "error",
      from: { path: "^test/jvm" },
      to: { path: "^test/cluster" },
    },
    {
      name: "unit-tests-need-no-engine",
      severity: "error",
      from: { path: "^test/(?!jvm|cluster|bench|long)" },
      to: { path: "^(test/(jvm|cluster)|tools/engines)" },
    },
  ],
  options: {
    // An import of types alone counts too.
    tsPreCompilationDeps: true,
    includeOnly: "^(lib|test|tools)/",
  },
};
