export default {
  test: {
    setupFiles: ['mockwright/vitest'],
    globals: true,
    // Only needed inside this repository, where the package does not lie in node_modules.
    server: { deps: { external: [/\/dist\//] } },
  },
};
