package io.hushgrid.schemas.message;

/**
 * The most that a pool may answer for. The units of its group's sums follow from them.
 *
 * @param agents The most households.
 * @param kw The most power, as the sum of each device's greatest.
 */
public record Ceilings(int agents, double kw) {
  /** The highest ceiling on households, of one pool and of a whole group. */
  public static final int MOST_AGENTS = 2_000_000;

  /** The highest ceiling on a pool's power. */
  public static final double MOST_KW = 1e9;

  /** Refuses ceilings that no sum could hold. */
  public Ceilings {
    if (agents < 1 || agents > MOST_AGENTS || !(kw > 0 && kw <= MOST_KW)) {
      throw new IllegalArgumentException(
          "a pool's ceilings are 1 to 2,000,000 households, and a power above 0 and up to 1,000,000,000 kW");
    }
  }
}
