name: Toolchain
description: Installs Go and Node, with their caches.

runs:
  using: composite
  steps:
    - uses: actions/setup-go@v5
      with:
        go-version: "1.26"
    - uses: actions/setup-node@v4
      with:
        node-version: 20
        cache: npm
