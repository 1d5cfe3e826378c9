# This workflow has never been run.
name: Test and package

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - if: runner.os == 'Linux'
        run: sudo "$(command -v node)" scripts/install-for-tests.js
      - if: runner.os == 'Linux'
        run: npm test
      # The other tests need Debian's servers, tmpfs or POSIX signals.
      - if: runner.os != 'Linux'
        run: npx vitest run test/engine test/links test/queue test/renderer test/service/queue test/service/list test/service/folders
      - run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - uses: actions/upload-artifact@v4
        with:
          name: sluice-${{ matrix.os }}
          path: release/sluice-*
