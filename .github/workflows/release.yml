# A tag such as v0.1.0 builds a release, attaches its files to the tag, and publishes the index of
# all releases on GitHub Pages. docs/publishing.md says what the repository needs for that.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

jobs:
  packages:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - id: pages
        uses: actions/configure-pages@v5
      - run: pip install "nox[uv]" && nox -s build -- "$URL"
        env:
          URL: ${{ steps.pages.outputs.base_url }}
      - name: Check that the tag is the version
        run: test -f "dist/drawwell-${GITHUB_REF_NAME#v}.tar.gz"
      - name: Leave the core's wheels to cibuildwheel
        run: rm -r dist/drawwell_core-*.whl dist/simple
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist

  kernels:
    needs: packages
    strategy:
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - run: pip install "cibuildwheel>=3.2,<4" && cibuildwheel drawwell_core-*.tar.gz
        shell: bash
        env:
          # One wheel of the stable ABI serves 3.11 and later. Free-threaded Python needs its own.
          CIBW_BUILD: cp311-* cp314t-*
          CIBW_ARCHS: auto64
          # A kernel that does not compile fails no build, so the import must.
          CIBW_TEST_COMMAND: python -c "import drawwell._kernel._native" && drawwell info
      - uses: actions/upload-artifact@v4
        with:
          name: kernel-${{ matrix.os }}
          path: wheelhouse

  publish:
    needs: kernels
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    environment: github-pages
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --notes-file CHANGELOG.md dist/*
      - name: Index this release and the earlier ones
        run: |
          for tag in $(gh release list --limit 1000 --json tagName --jq '.[].tagName'); do
            gh release download "$tag" --dir dist --pattern 'drawwell*' --skip-existing
          done
          python3 tools/package_index.py dist
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist
      - uses: actions/deploy-pages@v4
