package io.hushgrid.schemas.message;

/**
 * A group that the run went on without.
 *
 * @param group Its number.
 * @param impossible Whether a sum of it was one that no honest fleet could give. Otherwise its
 *     members were missing or refused.
 */
public record GroupLeftOut(int group, boolean impossible) {}
