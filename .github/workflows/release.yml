name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    uses: ./.github/workflows/test.yml

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The program needs the C library that it was linked with, or a newer one. So these are the oldest on offer.
          - { os: ubuntu-22.04, compiler: cc }
          - { os: ubuntu-22.04-arm, compiler: cc }
          - { os: macos-15, compiler: cc }
          - { os: macos-15-intel, compiler: cc }
          - { os: windows-2025, compiler: gcc, flags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: scripts/release
        env:
          PARSER_CC: ${{ matrix.compiler }}
          RUSTFLAGS: ${{ matrix.flags }}
      - name: Try the archive, and hold its version to the tag
        run: |
          tar -xzf dist/*.tar.gz
          cd "rascal-light-${GITHUB_REF_NAME#v}"-*/
          bin/rascal-light check examples/tutorial/Pipeline.rsc
      - uses: actions/upload-artifact@v4
        with:
          name: release-${{ matrix.os }}
          path: dist
          if-no-files-found: error

  draft:
    needs: [test, build]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: release-*
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
