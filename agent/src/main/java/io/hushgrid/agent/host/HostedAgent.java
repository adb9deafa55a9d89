package io.hushgrid.agent.host;

import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Certificate;

/**
 * One agent of a process.
 *
 * @param id Its name, which never leaves the agents' side.
 * @param credentials What it proves itself with.
 */
public record HostedAgent(String id, Credentials credentials) {
  Bytes key() {
    return credentials.key().publicKey();
  }

  /** Its certificate as a run of this protocol shows it. */
  Certificate certificate(Protocol protocol) {
    return credentials.certificate().under(protocol);
  }
}
