packages:
  - apps/*
  - packages/*

ignoredBuiltDependencies:
  - esbuild
  - koffi
  - msgpackr-extract

# The layout that npm makes too. With pnpm's own, `npm install` in the checkout fails once it is set up.
nodeLinker: hoisted
