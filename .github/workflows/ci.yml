name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    # .ci/run installs Debian's packages, and the .NET 10 SDK is not among them.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          # The release check reads the history of its baselines.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # It installs the checkers of the manifests, the compose file and this workflow.
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run
