name: Release

# A tag drafts a release. A run that is started by hand only builds and tests.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-22.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-22.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      # A Windows machine may lack Visual C++'s run-time library.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"

      - name: Build the binary
        run: |
          rustup toolchain install 1.95 --profile minimal
          rustup default 1.95
          cargo build --locked --release --target "$TARGET"
          mkdir -p dist "drawcheck-$TARGET"
          cp "target/$TARGET/release/drawcheck${{ runner.os == 'Windows' && '.exe' || '' }}" "drawcheck-$TARGET"
          cp -R README.md LICENSE docs examples "drawcheck-$TARGET"
      - name: Check the example with the binary
        run: |
          "drawcheck-$TARGET/drawcheck" check examples/output_shaft.pdf | grep "write Ra 0.63"
      - name: Pack the binary
        if: runner.os != 'Windows'
        run: tar -czf "dist/drawcheck-$TARGET.tar.gz" "drawcheck-$TARGET"
      - name: Pack the binary for Windows
        if: runner.os == 'Windows'
        run: python -m zipfile --create "dist/drawcheck-$TARGET.zip" "drawcheck-$TARGET"

      # On Linux this builds in a container with an old C library, so that the wheel runs widely.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: "1.95"
          manylinux: "2_28"
          args: --release --out dist --target-dir target/wheel
      - name: Test the wheel
        run: |
          python -m pip install "pip>=25.1"
          python -m pip install --group dev dist/*.whl
          python -m pytest

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - name: Draft the release
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          # The tag must name the version that was built.
          ls drawcheck-"${GITHUB_REF_NAME#v}"-*.whl
          sha256sum drawcheck-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "$GITHUB_REF_NAME" ./*
