name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    # Debian, whose RabbitMQ and Chromium packages the tests use.
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: azure/setup-kubectl@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: scripts/test

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: docker build -t sozmap .
      - run: docker run --rm sozmap sozmap demo --out /tmp/demo
