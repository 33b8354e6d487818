# Builds the archive of `cargo xtask dist` on each system. The tests are in .ci/run.
name: Bundles

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"
  MACOSX_DEPLOYMENT_TARGET: "11.0"

jobs:
  dist:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          # The build needs this system's C library or a later one, so an old one serves more users.
          - { name: linux, runner: ubuntu-22.04 }
          - { name: windows, runner: windows-latest }
          - { name: macos, runner: macos-latest, options: --universal }
    steps:
      - uses: actions/checkout@v5

      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update

      - name: Add both kinds of Mac
        if: runner.os == 'macOS'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin

      - name: Install the audio devices' headers
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y pkg-config libasound2-dev libjack-jackd2-dev

      - name: Build
        run: cargo xtask dist ${{ matrix.options }}

      - name: Render from the unpacked archive
        run: |
          cd "$RUNNER_TEMP"
          if [[ $RUNNER_OS == Windows ]]; then
            7z x "$(cygpath "$GITHUB_WORKSPACE")"/target/dist/squall-*.zip
          else
            tar -xf "$GITHUB_WORKSPACE"/target/dist/squall-*.tar.gz
          fi
          cd squall-*/
          ./squall render rain-fire-wind -o camp.wav

      - uses: actions/upload-artifact@v4
        with:
          name: squall-${{ matrix.name }}
          path: target/dist/squall-*
          if-no-files-found: error
