package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.message.Certificate;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that one host can answer as. A member whose block is revoked stays in it, and one that waits
 * for its first certificate does not.
 *
 * @param agents The single agents that have not moved into a pool, in the order of their ids.
 * @param pools The pools, in the order of their names.
 * @param moved For the id of each agent that has moved, the name of its pool.
 */
public record HostKeys(
    Map<String, Credentials> agents, Map<String, Credentials> pools, Map<String, String> moved) {

  /**
   * Reads a host's directory.
   *
   * @param blocks the public roster's
   * @throws KeyFileException if a file is unusable, or nothing here has a certificate
   */
  public static HostKeys read(Path directory, List<Certificate> blocks, Revocations revocations) {
    AgentKeys single = new AgentKeys(directory);
    Map<String, SigningKey> keys = single.keys();
    Map<String, String> moved = new TreeMap<>();
    keys.forEach(
        (id, key) -> {
          String pool = revocations.moved().get(key.publicKey());
          if (pool != null) {
            moved.put(id, PoolNames.of(pool));
          }
        });
    Map<String, Credentials> agents = single.certified(keys);
    agents.keySet().removeAll(moved.keySet());
    PoolKeys own = new PoolKeys(directory);
    Map<String, Credentials> pools = own.certified(blocks);
    if (agents.isEmpty() && pools.isEmpty()) {
      if (!own.keys().isEmpty()) {
        throw new KeyFileException(
            directory,
            "no pool here is in the public roster; have the authority run 'hushgrid keys certify-pool', and take its whole public directory");
      }
      if (!moved.isEmpty()) {
        throw new KeyFileException(
            directory,
            "the agents here have moved into pool "
                + Collections.min(moved.values())
                + ", whose key is not here; restore it, or make a new one with 'hushgrid keys pool'");
      }
      throw single.noneCertified(keys);
    }
    return new HostKeys(agents, pools, moved);
  }
}
