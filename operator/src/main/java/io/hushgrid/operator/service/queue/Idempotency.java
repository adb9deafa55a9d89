package io.hushgrid.operator.service.queue;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.AvroInline;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Submitted;
import java.util.stream.Stream;

/**
 * Makes a submission safe to repeat.
 *
 * @param key A digest of the caller's key.
 * @param request A digest of all that the caller sent.
 */
@AvroInline
public record Idempotency(Bytes key, Bytes request) {
  /** For a submission that is a new run every time. */
  public static final Idempotency NONE = new Idempotency(Bytes.EMPTY, Bytes.EMPTY);

  /** A key, and the parts of the request that it came with. */
  public static Idempotency of(String key, Bytes... request) {
    Hash parts = Hash.of("hushgrid/request/v1");
    Stream.of(request).forEach(parts::add);
    return new Idempotency(Hash.of("hushgrid/idempotency/v1").add(key).finish(), parts.finish());
  }

  static Idempotency of(Submitted request) {
    return new Idempotency(request.idempotencyKey(), request.requestDigest());
  }
}
