package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import java.util.List;

/**
 * The authority's word that these agents, and no others, form one block.
 *
 * @param block The block's id, by which the certificate is revoked.
 * @param members The Ed25519 key of each agent in the block.
 * @param expiresAt Runs announced from this time on may not use it.
 * @param signature The authority's Ed25519 signature over the other fields.
 */
public record Certificate(String block, List<Bytes> members, Instant expiresAt, Bytes signature) {}
