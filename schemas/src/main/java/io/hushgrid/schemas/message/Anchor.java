package io.hushgrid.schemas.message;

/**
 * An earlier smoothed schedule that an agent stays near. It then responds to prices gently, however
 * small the smoothing is.
 *
 * @param prices The prices of that schedule.
 * @param smoothing Its smoothing.
 * @param preference Its weight of preferences.
 * @param stiffness What it costs, in money, to move a variable from there by its whole range. The
 *     cost grows with the square of the move.
 */
public record Anchor(double[] prices, double smoothing, double preference, double stiffness) {}
