package io.hushgrid.protocol.identity;

import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;

/**
 * A pool that is to be certified.
 *
 * @param id The id of its block, which no block has had before.
 * @param key Its public key.
 * @param node Where its households are connected; empty for the root.
 * @param ceilings The most that it may answer for.
 * @param ownGroup Whether it opens a group, in place of joining one of its node.
 */
public record PoolRequest(String id, Bytes key, String node, Ceilings ceilings, boolean ownGroup) {}
