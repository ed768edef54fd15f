name: Test, and publish the images

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: sudo apt-get update && sudo apt-get install -y samtools bedtools tabix minimap2 bowtie2 rna-star fastp zstd
      - run: npm ci
      - run: npm run lint && npm run typecheck
      # With CI set, every test must run, and some need the public data, Slurm and both engines. .ci/run has those.
      - name: Run the tests that this machine can
        run: env -u CI npm test

  images:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      packages: write
    env:
      REGISTRY: ${{ vars.IMAGE_REGISTRY }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Check that the tag is the version, and that a registry is named
        run: |
          test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
          : "${REGISTRY:?Set the repository variable IMAGE_REGISTRY}"
      - run: npm ci
      - name: Log in
        env:
          TOKEN: ${{ secrets.IMAGE_REGISTRY_TOKEN || github.token }}
        run: docker login "$REGISTRY" --username "$GITHUB_ACTOR" --password-stdin <<<"$TOKEN"
      - name: Build and push
        run: |
          npm run --silent images -- --engine docker --prefix "$REGISTRY/${GITHUB_REPOSITORY,,}" > images.txt
          xargs -n 1 docker push < images.txt
