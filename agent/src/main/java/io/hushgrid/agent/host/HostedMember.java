package io.hushgrid.agent.host;

import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.util.List;

/**
 * One member of a process: a gateway, which answers for one household, or a pool.
 *
 * @param id The name of the household or of the pool, which never leaves the agents' side.
 * @param credentials What it proves itself with.
 */
public record HostedMember(String id, Credentials credentials) {
  /** The name that a pool's own values are kept under. No household's id has a line break. */
  public static String nameOfPool(String pool) {
    return "\n" + pool;
  }

  /** Whether a name is such a one. */
  public static boolean namesPool(String name) {
    return name.startsWith("\n");
  }

  /** What tells it from the host's other members. */
  String name() {
    return isPool() ? nameOfPool(id) : id;
  }

  Bytes key() {
    return credentials.key().publicKey();
  }

  boolean isPool() {
    return credentials.certificate().isPool();
  }

  /** The households that it answers for at present. */
  List<String> agentIds(DeviceSource source) {
    return isPool() ? source.agentsOf(id) : List.of(id);
  }

  /** Its group in a run of this protocol. */
  int group(Protocol protocol) {
    return credentials.certificate().under(protocol).group();
  }
}
