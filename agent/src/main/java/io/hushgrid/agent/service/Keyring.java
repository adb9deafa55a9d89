package io.hushgrid.agent.service;

import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.KeyFileException;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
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

  /** One reading of the files, with the agents in the order of their ids. */
  record Keys(Map<String, Credentials> agents, Bytes operator, Trust trust) {}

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
      LOG.infof("Read the keys again: %d agents", keys.agents().size());
      return true;
    } catch (KeyFileException e) {
      LOG.errorf("The earlier keys stay in force. %s", e.getMessage());
      return false;
    }
  }

  private Keys read() {
    return new Keys(
        agentKeys.credentials(),
        publicKeys.of(Party.OPERATOR),
        publicKeys.trust(data).knowing(publicKeys.knownBlocks()));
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
