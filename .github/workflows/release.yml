# A tag such as v0.1.1 gets a draft release with the archives, and publishes the site.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  archive:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-musl, package: musl-tools }
          - { runner: ubuntu-latest, target: x86_64-pc-windows-gnu, package: gcc-mingw-w64-x86-64-win32 }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: macos-latest, target: x86_64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - if: matrix.package
        run: sudo apt-get update && sudo apt-get install -y ${{ matrix.package }}
      - run: rustup update stable && rustup default stable && rustup target add ${{ matrix.target }}
      - run: cargo xtask dist --target ${{ matrix.target }} --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: archive-${{ matrix.target }}
          path: dist

  # Each archive passes the built-in suites on the system that it is for.
  try:
    needs: archive
    strategy:
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-musl, unpack: tar -xf *.tar.gz }
          - { runner: windows-latest, target: x86_64-pc-windows-gnu, unpack: 7z x *.zip }
          - { runner: macos-latest, target: aarch64-apple-darwin, unpack: tar -xf *.tar.gz }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: archive-${{ matrix.target }}
      - shell: bash
        run: |
          ${{ matrix.unpack }}
          cd chai-*/
          ./chai test --built-in
          ./chai test --built-in -s fun --batch --command './chai run --batch'

  release:
    needs: try
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: archive-*
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}

  # The environment `github-pages` must be set to accept these tags.
  site:
    needs: try
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable && rustup target add wasm32-unknown-unknown
      - run: cargo xtask site --out site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site
      - id: publish
        uses: actions/deploy-pages@v4
