package io.hushgrid.agent.host;

import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;

/**
 * One agent of a process: a member that answers for one household.
 *
 * @param id Its name, which never leaves the agents' side.
 * @param credentials What it proves itself with.
 */
public record HostedAgent(String id, Credentials credentials) {
  Bytes key() {
    return credentials.key().publicKey();
  }

  /** Its group in a run of this protocol. */
  int group(Protocol protocol) {
    return credentials.certificate().under(protocol).group();
  }
}
