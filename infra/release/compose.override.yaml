# Builds the images from the release archive, which has no target folders.
services:
  setup:
    build: {context: ../.., dockerfile: infra/docker/Dockerfile, target: cli}
  operator:
    build: {context: ../.., dockerfile: infra/docker/Dockerfile, target: operator}
  agent:
    build: {context: ../.., dockerfile: infra/docker/Dockerfile, target: agent}
  aggregator:
    build: {context: ../.., dockerfile: infra/docker/Dockerfile, target: aggregator}
