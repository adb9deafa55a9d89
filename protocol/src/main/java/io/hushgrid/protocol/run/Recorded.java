package io.hushgrid.protocol.run;

import io.hushgrid.schemas.Bytes;

/**
 * A message with the digest of its record.
 *
 * @param message The message.
 * @param digest What other records name it by.
 * @param <T> The kind of message.
 */
public record Recorded<T>(T message, Bytes digest) {}
