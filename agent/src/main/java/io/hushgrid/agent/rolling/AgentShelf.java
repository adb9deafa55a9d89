package io.hushgrid.agent.rolling;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where the households of pools keep their values. Single agents keep theirs in a vault. */
public interface AgentShelf {
  /** For a host whose agents all keep their values in its vault. */
  AgentShelf NONE =
      new AgentShelf() {
        @Override
        public Place placeOf(String agentId) {
          return Place.VAULT;
        }

        @Override
        public List<String> agentsOf(String pool) {
          return List.of();
        }

        @Override
        public Optional<byte[]> read(String kind, String agentId) {
          return Optional.empty();
        }

        @Override
        public void write(String kind, Map<String, byte[]> byAgent) {
          if (!byAgent.isEmpty()) {
            throw new IllegalStateException("this host has no pool");
          }
        }
      };

  /** Where an agent's values are. */
  enum Place {
    /** It is in a pool. */
    SHELF,
    /** It has a key of its own. */
    VAULT,
    /** It has left the host, so nothing more is stored for it. */
    NOWHERE
  }

  /** Where an agent's values are now. */
  Place placeOf(String agentId);

  /** The households that a pool answers for. */
  List<String> agentsOf(String pool);

  /** The pool that answers for an agent, if one does. */
  default Optional<String> poolOf(String agentId) {
    return Optional.empty();
  }

  /** A household's value of some kind, if it has one. */
  Optional<byte[]> read(String kind, String agentId);

  /** Replaces some households' values of one kind, all or none. An empty value erases. */
  void write(String kind, Map<String, byte[]> byAgent);
}
