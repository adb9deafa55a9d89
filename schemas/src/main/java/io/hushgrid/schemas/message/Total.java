package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Every member has answered, so the masks have cancelled.
 *
 * @param entries The sum of the shares, as little-endian signed 64-bit integers.
 */
public record Total(Bytes entries) implements Tally {}
