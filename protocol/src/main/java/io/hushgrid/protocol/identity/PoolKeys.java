package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The keys of a host's pools, a file for each, in the directory of its {@link AgentKeys}. A pool's
 * certificate is not kept here: the host finds it in the public roster.
 *
 * @param directory Where the files are.
 */
public record PoolKeys(Path directory) {
  private static final String KIND = "pool-key";
  private static final String SUFFIX = "." + KIND;

  /** Where a pool's key is kept. */
  public Path fileOf(String name) {
    return directory.resolve(PoolNames.requirePlain(name) + SUFFIX);
  }

  /**
   * Asks for a pool's certificate. The pool's key is made unless it is here already.
   *
   * @param move whether the single agents here that are certified at the node move into the pool
   * @throws IllegalArgumentException if the name is not plain, or no agent could move
   */
  public SignedPoolRequest request(String name, String node, Ceilings ceilings, boolean move) {
    Path file = fileOf(name);
    List<SigningKey> moving = move ? agentsAt(node) : List.of();
    if (moving.size() > ceilings.agents()) {
      throw new IllegalArgumentException(
          moving.size() + " agents would move, and the pool's ceiling is " + ceilings.agents());
    }
    if (!Files.exists(file)) {
      FieldFile.create(file, KIND, KeyFiles.linesOf(SigningKey.generate(new SecureRandom())), true);
    }
    return SignedPoolRequest.sign(name, read(file), node, ceilings, moving);
  }

  private List<SigningKey> agentsAt(String node) {
    AgentKeys agents = new AgentKeys(directory);
    List<SigningKey> there =
        agents.certified(agents.keys()).values().stream()
            .filter(agent -> agent.certificate().node().equals(node))
            .map(Credentials::key)
            .toList();
    if (there.isEmpty()) {
      throw new IllegalArgumentException(
          "no agent of "
              + directory
              + " is certified at "
              + (node.isEmpty() ? "the root" : "node '" + node + "'")
              + ", so none can move; check the node, and run 'hushgrid keys accept' first");
    }
    return there;
  }

  /** Every pool's key, in the order of their names. */
  public Map<String, SigningKey> keys() {
    Map<String, SigningKey> keys = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*" + SUFFIX)) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        keys.put(name.substring(0, name.length() - SUFFIX.length()), read(file));
      }
    } catch (IOException e) {
      throw FieldFile.failure(directory, e);
    }
    return keys;
  }

  private static SigningKey read(Path file) {
    return KeyFiles.signingKey(file, FieldFile.readSecret(file, KIND));
  }

  /** The pools here that are among these blocks, in the order of their names. */
  Map<String, Credentials> certified(List<Certificate> blocks) {
    Map<Bytes, Certificate> byKey = new HashMap<>();
    blocks.stream()
        .filter(Certificate::isPool)
        .forEach(pool -> byKey.put(pool.members().get(0), pool));
    Map<String, Credentials> pools = new TreeMap<>();
    keys()
        .forEach(
            (name, key) -> {
              Certificate pool = byKey.get(key.publicKey());
              if (pool == null) {
                return;
              }
              if (!PoolNames.of(pool.block()).equals(name)) {
                throw new KeyFileException(
                    directory.resolve(name + SUFFIX),
                    "this is the key of pool "
                        + PoolNames.of(pool.block())
                        + "; give the file its name back");
              }
              pools.put(name, new Credentials(key, pool));
            });
    return pools;
  }
}
