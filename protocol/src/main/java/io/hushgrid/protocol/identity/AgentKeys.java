package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A directory of agents' credentials: for each agent a secret file with its id and key, and one
 * {@link Roster} with their certificates. Renewing a certificate thus never touches a secret.
 *
 * @param directory Where the files are.
 */
public record AgentKeys(Path directory) {
  /** Makes a key for each of these agents that has none, and returns the keys of all of them. */
  public Map<String, SigningKey> generate(Collection<String> ids, SecureRandom random) {
    Map<String, SigningKey> held = Files.exists(directory) ? keys() : Map.of();
    Map<String, SigningKey> keys = new TreeMap<>();
    for (String id : ids) {
      keys.computeIfAbsent(id, unused -> held.containsKey(id) ? held.get(id) : create(id, random));
    }
    return keys;
  }

  private SigningKey create(String id, SecureRandom random) {
    SigningKey key = SigningKey.generate(random);
    List<String> lines = new ArrayList<>(KeyFiles.linesOf(Party.AGENT, key));
    lines.add("id " + URLEncoder.encode(id, StandardCharsets.UTF_8));
    FieldFile.create(fileOf(id), KeyFiles.SIGNING_KEY, lines, true);
    return key;
  }

  /**
   * Where an agent's key is made. An id that is no safe file name everywhere gives way to its hash.
   */
  public Path fileOf(String id) {
    String name =
        id.matches("[a-z0-9][a-z0-9_.-]{0,99}")
            ? id
            : "_" + Hash.of("hushgrid/file-name").add(id).finish().hex().substring(0, 32);
    return directory.resolve(name + KeyFiles.SECRET_SUFFIX);
  }

  /** Every key in the directory, in the order of the agents' ids. */
  public Map<String, SigningKey> keys() {
    List<Path> files;
    try (Stream<Path> listed = Files.list(directory)) {
      files =
          listed.filter(file -> file.toString().endsWith(KeyFiles.SECRET_SUFFIX)).sorted().toList();
    } catch (IOException e) {
      throw FieldFile.failure(directory, e);
    }
    Map<String, SigningKey> keys = new TreeMap<>();
    Set<Bytes> seen = new HashSet<>();
    for (Path file : files) {
      FieldFile fields = FieldFile.readSecret(file, KeyFiles.SIGNING_KEY);
      SigningKey key = KeyFiles.signingKey(file, fields, Party.AGENT);
      String id = fields.one("id", text -> URLDecoder.decode(text, StandardCharsets.UTF_8));
      if (keys.put(id, key) != null || !seen.add(key.publicKey())) {
        throw new KeyFileException(file, "another file here holds the same agent or the same key");
      }
    }
    return keys;
  }

  /** Keeps the certificates that concern these agents, in place of those that they had. */
  public void accept(Roster roster) {
    roster
        .excerpt(keys().values().stream().map(SigningKey::publicKey).collect(Collectors.toSet()))
        .write(directory.resolve(Roster.FILE));
  }

  /**
   * The credentials of every agent that has a certificate, in the order of their ids. One that
   * waits to be dealt is left out, so that it keeps no other from running.
   *
   * @throws KeyFileException if a file is unusable, or no agent has a certificate
   */
  public Map<String, Credentials> credentials() {
    Map<String, SigningKey> keys = keys();
    Map<String, Credentials> credentials = certified(keys);
    if (credentials.isEmpty()) {
      throw noneCertified(keys);
    }
    return credentials;
  }

  Map<String, Credentials> certified(Map<String, SigningKey> keys) {
    Path roster = directory.resolve(Roster.FILE);
    Map<Bytes, Certificate> blockOf =
        Files.exists(roster) ? Roster.read(roster).byMember() : Map.of();
    Map<String, Credentials> credentials = new TreeMap<>();
    keys.forEach(
        (id, key) -> {
          Certificate certificate = blockOf.get(key.publicKey());
          if (certificate != null) {
            credentials.put(id, new Credentials(key, certificate));
          }
        });
    return credentials;
  }

  KeyFileException noneCertified(Map<String, SigningKey> keys) {
    return new KeyFileException(
        directory,
        keys.isEmpty()
            ? "no agent's key is here; make one with 'hushgrid keys agents', or a pool's with 'hushgrid keys pool'"
            : "no agent here has a certificate; take the authority's roster with 'hushgrid keys accept'");
  }
}
