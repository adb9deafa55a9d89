package io.hushgrid.agent.service;

import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.HostKeys;
import io.hushgrid.protocol.identity.KeyFileException;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** The hosted agents and whom they trust, read again when the files change. */
final class Keyring {
  private static final Logger LOG = Logger.getLogger(Keyring.class);

  private final AgentKeys agentKeys;
  private final PublicKeys publicKeys;
  private final Path data;
  private List<Optional<FileStamp>> stamps;
  private volatile Keys keys;

  /**
   * One reading of the files.
   *
   * @param agents The single agents that have not moved into a pool, in the order of their ids.
   * @param pools The pools that the public roster holds, in the order of their names.
   * @param moved For the id of each agent that has moved, the name of its pool.
   */
  record Keys(
      Map<String, Credentials> agents,
      Map<String, Credentials> pools,
      Map<String, String> moved,
      Bytes operator,
      Trust trust) {}

  Keyring(AgentKeys agentKeys, PublicKeys publicKeys, Path data) {
    this.agentKeys = agentKeys;
    this.publicKeys = publicKeys;
    this.data = data;
    stamps = stamps();
    keys = read();
  }

  Keys keys() {
    return keys;
  }

  /** Whether new keys were taken. Files that are unusable leave the earlier keys in force. */
  synchronized boolean refresh() {
    List<Optional<FileStamp>> now = stamps();
    if (now.equals(stamps)) {
      return false;
    }
    stamps = now;
    try {
      keys = read();
      LOG.infof(
          "Read the keys again: %d agents and %d pools", keys.agents().size(), keys.pools().size());
      return true;
    } catch (KeyFileException e) {
      LOG.errorf("The earlier keys stay in force. %s", e.getMessage());
      return false;
    }
  }

  private Keys read() {
    // The trust comes first, since it refuses a list that is older than one seen before.
    Trust trust = publicKeys.trust(data);
    List<Certificate> blocks = publicKeys.knownBlocks();
    HostKeys own = HostKeys.read(agentKeys.directory(), blocks, publicKeys.revocations());
    return new Keys(
        own.agents(),
        own.pools(),
        own.moved(),
        publicKeys.of(Party.OPERATOR),
        trust.knowing(blocks));
  }

  private List<Optional<FileStamp>> stamps() {
    return Stream.of(
            agentKeys.directory(),
            agentKeys.directory().resolve(Roster.FILE),
            publicKeys.directory(),
            publicKeys.directory().resolve(Roster.FILE),
            publicKeys.directory().resolve(Revocations.FILE))
        .map(FileStamp::of)
        .toList();
  }
}
