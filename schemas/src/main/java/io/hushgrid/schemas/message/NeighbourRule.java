package io.hushgrid.schemas.message;

/** How many ring neighbours an agent masks with, beside its block. */
public enum NeighbourRule {
  /** The least even k with N^2 * colludingShare^k ≤ 2^-40. */
  AUTO,
  /** Every other member. */
  ALL,
  /** A stated number. */
  FIXED
}
