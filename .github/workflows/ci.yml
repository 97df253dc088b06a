name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        java: [17, 21, 25]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: ${{ matrix.java }}
          cache: maven
      - run: .ci/run
      - name: Keep the tests' reports and logs
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: logs-java-${{ matrix.java }}
          path: |
            job/*/target/*-reports/
            job/*/target/scratch/**/out
            job/*/target/scratch/**/err
